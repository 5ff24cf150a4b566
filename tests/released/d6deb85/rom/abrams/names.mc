// NT, the name table. A name is the index of its entry, and a call saves on VS the entries it hides.

import descriptors, evaluate, lib/base, lib/compiled, locations, registers, stacks

/// The value of an FT entry. Its descriptor is its code, once it has been compiled.
pub bits Definition { source: 0..=31, valence: 32..=33 }

/// Gives an entry a new meaning, and takes over the reference to `descriptor`.
pub inline rebind(entry, mark, descriptor, value) {
    let old_mark, old = entry.mark, entry.descriptor
    entry.value = value
    entry.descriptor = descriptor
    entry.mark = mark
    if old_mark > SGT { let_go(old_mark, old) }
}

routine let_go(mark, descriptor) {
    class_changes += mark == FT
    if descriptor != 0 { release(descriptor) }
}

pub routine bind_array(entry, array) {
    retain(array)
    rebind(entry, DT - is_j_vector(array), array, 0)
}

/// Gives an entry the value of an item.
pub inline bind_item(entry, item) {
    if is_scalar(item) { rebind(entry, item.mark, 0, item.value) } else { bind_array(entry, settle(item)) }
}

/// LDNF.
pub inline fetch_named(entry) {
    let mark = entry.mark
    if below(mark - 1, CHARACTER) { push(mark, entry.value) } else { fetch_other(entry) }
}

routine fetch_other(entry) {
    match entry.mark {
        JT, DT => push_array(entry.descriptor)
        LABEL => push(INTEGER, entry.value)
        FT => raise CLASS_CHANGED
        else => raise NOT_SET
    }
}

pub routine define(name, source, valence) {
    names = max(names, name + 1)
    class_changes += 1
    rebind(named(name), FT, 0, source | valence << Definition.valence)
}

enum { NOT_A_NAME = -1, UNUSED, LABEL_CLASS, VARIABLE_CLASS, FUNCTION_CLASS }

/// ⎕NC of one name.
pub routine name_class(name) -> class {
    if name == ILL_FORMED { return NOT_A_NAME }
    if name == NEVER_MET { return UNUSED }
    match named(name).mark {
        UT => return UNUSED
        LABEL => return LABEL_CLASS
        FT => return FUNCTION_CLASS
        else => return VARIABLE_CLASS
    }
}

/// Says whether the name is now free. A running function lives on, in LS.
pub routine erase(name) -> is_free {
    let class = name_class(name)
    if class < VARIABLE_CLASS { return class == UNUSED }
    rebind(named(name), UT, 0, 0)
    return 1
}
