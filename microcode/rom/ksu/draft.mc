// The draft of the function being translated. Its block cannot be laid out until the last
// label and statement are known, so they are gathered first in a buffer that grows.

import arrays, lib/cells, lib/move, lib/tallies

/// A Draft is followed by its locals, and then by a DraftLine and the code of each statement.
pub record Draft {
    draft_name: half
    draft_result: half
    draft_left: half
    draft_right: half
    local_count: word
    label_count: word
    statement_count: word
    code_bytes: word
    draft_locals: area
}

pub record DraftLine {
    line_label: half
    line_bytes: word
    line_code: area
}

/// A vector of characters, or 0. It moves as it grows, so places in it are kept as offsets.
pub register draft_buffer
pub register draft_length

const FIRST_CAPACITY = 96

pub inline draft() = elements(draft_buffer)

pub routine start_draft() {
    draft_buffer = new_vector(CHARACTER, FIRST_CAPACITY)
    draft_length = size(Draft)
    fill(CHARACTER, draft(), size(Draft), 0)
    // Those were no elements of an array.
    tally_stores(-size(Draft))
}

pub routine drop_draft() {
    if draft_buffer != 0 { release(draft_buffer) }
    draft_buffer = 0
}

/// Lengthens the draft, and gives the address of the new part.
pub routine extend_draft(bytes) -> place {
    let needed = draft_length + bytes
    if needed > count(draft_buffer) {
        let larger = new_vector(CHARACTER, needed + needed / 2)
        copy_bytes(elements(larger), draft(), draft_length)
        release(draft_buffer)
        draft_buffer = larger
    }
    draft_length = needed
    return draft() + needed - bytes
}

pub inline append(halfword) {
    half[extend_draft(2)] = halfword
}

/// Reverses the halfwords from `offset` to the end of the draft.
pub routine reverse_from(offset) {
    let low, high = draft() + offset, draft() + draft_length - 2
    while low < high {
        half[low], half[high] = half[high], half[low]
        low += 2
        high -= 2
    }
}

pub inline first_draft_line() = draft().draft_locals + 2 * draft().local_count
pub inline line_after(line) = line.line_code + line.line_bytes
