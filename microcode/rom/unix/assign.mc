// Assignment and subscripts.

import code, env, lib/base, lib/compiled, lib/index, lib/services, lib/system, nlist, stack

/// The stack's reference passes to the name.
pub inline assign() {
    let entry = half[pc + 1]
    if entry.use > CH {
        assign_other(entry)
    } else {
        bind(entry, fetch_for_name(0))
        address[sp] = entry
    }
    pc += WITH_NAME
}

/// The same as the last operator of a statement, so that the word is the only one.
pub inline store_and_end() {
    let entry = half[pc + 1]
    if entry.use > CH {
        assign_other(entry)
        clear_statement()
    } else {
        bind(entry, fetch_for_name(0))
        sp = fp
    }
    pc += WITH_NAME
    heed_epoch()
}

/// Loads a variable with no code, which would need room of its own. Its value waits as the answer to a service would.
pub routine receive_variable(name) {
    enter_names(name + 1)
    epoch += 1  // it may be a trace or stop vector
    let item = receive_answer()
    if item.type == IN { item = as_reals(item) }
    bind(entry_of(name), keep(item))
    drop_temporaries()
}

inline bind(entry, item) {
    let old = entry.itemp
    entry.itemp = item
    entry.use = item.type
    if old != 0 { release_in_line(old) }
}

routine assign_other(entry) {
    match entry.use {
        QD => set_system(QUAD)
        QQ => set_system(QUOTE_QUAD)
        LB, NF..=DF => raise NOT_ASSIGNABLE
    }
}

pub routine set_system(variable) {
    assign_system(variable, fetch(0))
    drop_temporaries()
    store_env()
}

/// The array is on top, and its first subscript is next.
pub routine subscript() {
    let subscripts = address[pc + 1]
    gather_subscripts(1, subscripts)
    replace(subscripts + 1, keep(fetch_indexed(fetch(0))))
    pc += WITH_COUNT
}

/// The value is below the subscripts, and stays.
pub routine assign_elements() {
    let entry, subscripts = half[pc + 1], address[pc + WITH_NAME]
    if entry.use == UNSET { raise NOT_SET }
    if not is_variable(entry.use) { raise NOT_ASSIGNABLE }
    gather_subscripts(0, subscripts)
    let value, array = fetch(subscripts), entry.itemp
    // If the name holds the only reference, no one can see a change in place.
    entry.itemp = keep(store_indexed(array, array.references == 1, value))
    release(array)
    for _ in 0..subscripts { discard() }
    pc += WITH_NAME + size(address)
}

routine gather_subscripts(first, subscripts) {
    start_subscripts()
    for depth in first..first + subscripts {
        let item = fetch(depth)
        add_subscript(item * (item.type != EL))
    }
}
