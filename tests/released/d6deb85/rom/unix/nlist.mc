// The nlist array (section 1.4): an entry for each name, within reach of a two-byte address.

import env, items, lib/cells, lib/compiled

pub record Nlist {
    use: byte       // the type of what the name stands for
    own_type: byte  // always LV. It is where an item has its `type`, so the stack can hold either
    itemp: address  // a variable's item; or a function's code, once it has been referenced
    namep: half     // the number of its spelling, which the host keeps
    label: address  // the number of a function's source, or a label's line
}

/// `use`, `own_type` and `itemp` as one cell, for saving and restoring.
pub type binding = unsigned 2 * ADDRESS_BYTES

pub const QUAD_ENTRY = ENV + size(Env)
pub const QUOTE_QUAD_ENTRY = QUAD_ENTRY + size(Nlist)
pub const NLIST = QUOTE_QUAD_ENTRY + size(Nlist)

pub register names_entered, most_names
/// Counts the changes to which names are functions. Code that has missed one may be out of date.
pub register epoch

enum { NOT_A_NAME = -1, UNUSED, LABEL_CLASS, VARIABLE_CLASS, FUNCTION_CLASS }

pub inline entry_of(name) = NLIST + name * size(Nlist)
pub inline is_function(use) = use >= NF
pub inline is_variable(use) = use == DA or use == CH

/// Takes a sixteenth of memory, and says where that ends.
pub routine start_nlist(bytes) -> end {
    QUAD_ENTRY.use = QD
    QUOTE_QUAD_ENTRY.use = QQ
    most_names = min(bytes >> 4, 0x1_0000 - NLIST) / size(Nlist)
    return entry_of(most_names)
}

/// Makes sure that the first `names` have entries.
pub routine enter_names(names) {
    while names_entered < names {
        entry_of(names_entered).own_type = LV
        entry_of(names_entered).namep = names_entered
        names_entered += 1
    }
}

/// A running function lives on, since its frame has a reference to its code.
pub routine unset(entry) {
    epoch += is_function(entry.use)
    let item = entry.itemp
    entry.use, entry.itemp = UNSET, 0
    if item != 0 { release(item) }
}

/// The function is not compiled until it is referenced.
pub routine define(name, source, valence) {
    enter_names(name + 1)
    let entry = entry_of(name)
    unset(entry)
    entry.label = source
    entry.use = NF + valence
    epoch += 1
}

/// ⎕NC.
pub routine name_class(name) -> class {
    if name == ILL_FORMED { return NOT_A_NAME }
    if name == NEVER_MET { return UNUSED }
    match entry_of(name).use {
        UNSET => return UNUSED
        LB => return LABEL_CLASS
        DA, CH => return VARIABLE_CLASS
        NF..=DF => return FUNCTION_CLASS
    }
}

/// ⎕EX. Says whether the name is now free.
pub routine erase(name) -> is_free {
    let class = name_class(name)
    if class < VARIABLE_CLASS { return class == UNUSED }
    unset(entry_of(name))
    return 1
}
