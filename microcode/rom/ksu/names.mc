// The name table and the address table (section I.3).

import draft, errors, layout, lib/cells, lib/characters, lib/storage, values

pub const NAME_SEPARATOR = '*'

table IS_LETTER[256] = [
    'A'..='I': 1, 'J'..='R': 1, 'S'..='Z': 1, 'a'..='i': 1, 'j'..='r': 1, 's'..='z': 1,
    '∆': 1, '⍙': 1, '_': 1,
    // The underscored letters: as APL fonts have them, and the mark that underscores any letter.
    'Ⓐ': 1, 'Ⓑ': 1, 'Ⓒ': 1, 'Ⓓ': 1, 'Ⓔ': 1, 'Ⓕ': 1, 'Ⓖ': 1, 'Ⓗ': 1, 'Ⓘ': 1, 'Ⓙ': 1, 'Ⓚ': 1, 'Ⓛ': 1, 'Ⓜ': 1,
    'Ⓝ': 1, 'Ⓞ': 1, 'Ⓟ': 1, 'Ⓠ': 1, 'Ⓡ': 1, 'Ⓢ': 1, 'Ⓣ': 1, 'Ⓤ': 1, 'Ⓥ': 1, 'Ⓦ': 1, 'Ⓧ': 1, 'Ⓨ': 1, 'Ⓩ': 1,
    '̲': 1,
]

pub inline is_letter(character) = IS_LETTER[character]

/// Whether a name has been met that could be a trace or stop vector, and whether statements must look for one.
register has_vector_names
pub register is_watching
/// The function whose vectors were last looked for.
pub register looked_up

pub inline is_vector_name(start, end) = end - start > 2 and byte[start + 1] == '∆' and (byte[start] == 'T' or byte[start] == 'S')

/// The end of the letters and digits from `next`.
pub routine end_of_name(next, limit) -> end {
    while next < limit and (is_letter(byte[next]) or is_digit(byte[next])) { next += 1 }
    return next
}

/// With halfword addresses an internal name is itself the address of its cell.
inline cell(name) = NAME_BASE - NAME_BASE * (size(address) / 2) + name * (size(address) / 2)

/// The address of the descriptor of what `name` stands for, or NO_VALUE.
pub inline binding(name) = address[cell(name)]

pub inline bind(name, block) {
    address[cell(name)] = block
}

/// A label's record belongs to its function, and has no count of its own.
pub inline release_binding(block) {
    if block != NO_VALUE and block.descriptor != LABEL { release(block) }
}

/// Algorithm 1: the internal name of the characters from `start` to `end`, entered if it is new.
pub routine internal_name(start, end) -> name {
    let name, is_known = search_names(start, end)
    if is_known { return name }
    if name > NAME_BASE + 2 * MOST_NAMES or not has_room_for(end - start) { return reused_name(start, end) }
    spell_at(name_table_end, start, end)
    byte[name_table_end] = NAME_SEPARATOR
    name_table_end += 1
    bind(name, NO_VALUE)
    return name
}

inline has_room_for(characters) = name_table_end + characters < name_table_limit

/// Puts the characters from `start` to `end` into the name table at `entry`.
routine spell_at(entry, start, end) {
    for place in reverse entry..name_table_end { byte[place + (end - start)] = byte[place] }
    for offset in 0..end - start { byte[entry + offset] = byte[start + offset] }
    name_table_end += end - start
    if is_vector_name(start, end) { has_vector_names = 1 }
    is_watching, looked_up = has_vector_names, NO_VALUE
}

/// The paper's tables only grow. When they are full, a new name takes the place of one that has been given up.
routine reused_name(start, end) -> name {
    let name, entry = first_gap()
    if name == 0 or not has_room_for(end - start) {
        give_up_unused_names()
        name, entry = first_gap()
        if name == 0 or not has_room_for(end - start) { raise TOO_MANY_NAMES }
    }
    spell_at(entry, start, end)
    return name
}

/// The first name that has no spelling, or 0; and where its spelling would be.
routine first_gap() -> name, entry {
    let name, entry = NAME_BASE + 2, name_table
    while entry != name_table_end {
        if byte[entry] == NAME_SEPARATOR { return name, entry }
        while byte[entry] != NAME_SEPARATOR { entry += 1 }
        entry += 1
        name += 2
    }
    return 0, 0
}

/// While names are being given up, this is the binding of one that has no value but is mentioned.
const MENTIONED = NO_VALUE + 1

/// Takes out the spelling of each name that has no value, and that no function or draft mentions.
routine give_up_unused_names() {
    give_back_spares()
    let block = heap_start
    while block != heap_end {
        let value = block.contents - Value.references
        if not block.is_free and not is_variable(value) { note_mentions(value - size(half), value.elements + value.count) }
        block = block_after(block)
    }
    note_mentions(draft(), draft() + draft_length)
    let name, kept = NAME_BASE + 2, name_table
    for place in name_table..name_table_end {
        let character = byte[place]
        if character == NAME_SEPARATOR or binding(name) != NO_VALUE {
            byte[kept] = character
            kept += 1
        }
        if character == NAME_SEPARATOR { name += 2 }
    }
    name_table_end = kept
    for name in NAME_BASE + 2..NAME_BASE + 2 * MOST_NAMES + 2 by 2 {
        if binding(name) == MENTIONED { bind(name, NO_VALUE) }
    }
}

/// A halfword of a literal may pass for a name. That name is then only kept when it need not be.
routine note_mentions(first, limit) {
    for place in first..limit by size(half) {
        let name = half[place]
        if (name & 0xF001) == NAME_BASE and binding(name) == NO_VALUE { bind(name, MENTIONED) }
    }
}

/// The search always starts at the first name. If it fails, `name` is the next to be given out.
pub routine search_names(start, end) -> name, is_known {
    let name, entry = NAME_BASE + 2, name_table
    while entry != name_table_end {
        let place = start
        while place != end and byte[entry] == byte[place] {
            entry += 1
            place += 1
        }
        if place == end and byte[entry] == NAME_SEPARATOR { return name, 1 }
        while byte[entry] != NAME_SEPARATOR { entry += 1 }
        entry += 1
        name += 2
    }
    return name, 0
}

routine name_of(string) -> name {
    let text = 0xF000
    for index in 0..string_length(string) { byte[text, index] = string_character(string, index) }
    return internal_name(text, text + string_length(string))
}

test "the names of table 3" {
    lay_out_memory(0x1_0000)
    assert name_of("A") == 0x2002
    assert name_of("X") == 0x2004
    assert name_of("FIT") == 0x2006
    assert name_of("Y") == 0x2008
    assert name_of("N") == 0x200A
    assert name_of("SUMX") == 0x200C
    assert name_of("SUMXX") == 0x200E
    assert name_of("SUMX") == 0x200C
    assert name_of("SUM") == 0x2010

    let expected = "A*X*FIT*Y*N*SUMX*SUMXX*SUM*"
    assert name_table_end - name_table == string_length(expected)
    for index in 0..string_length(expected) {
        assert byte[name_table, index] == string_character(expected, index)
    }
}

test "a new name has no value" {
    lay_out_memory(0x1_0000)
    assert binding(name_of("NEW")) == 0x4000
}
