// Trace and stop vectors. Nothing comes here until the name table has a name like T∆F or S∆F.

import layout, lib/base, lib/printer, lib/services, lib/tracing, names, values

/// The names of the vectors of the function that was `looked_up`, or 0; and where its own name is spelled.
register trace_vector, stop_vector, own_spelling

/// At the start of a line.
pub routine heed_stop() {
    if looked_up != WORK.fn.owner { find_vectors() }
    if not lists_this_line(stop_vector) { return }
    put_place(own_spelling, end_of_entry(own_spelling), WORK.sn)
    put('\n')
    raise STOPPED
}

/// At the end of a statement.
pub routine heed_trace(ending, value) {
    if looked_up != WORK.fn.owner { find_vectors() }
    if not lists_this_line(trace_vector) { return }
    put_place(own_spelling, end_of_entry(own_spelling), WORK.sn)
    put_ending(ending, value)
}

routine lists_this_line(vector) -> truth {
    if vector == 0 or binding(vector) == NO_VALUE or not is_variable(binding(vector)) { return 0 }
    return lists_line(binding(vector), WORK.sn) and not is_locked()
}

routine is_locked() -> truth {
    let name = make_vector(CHARACTER, end_of_entry(own_spelling) - own_spelling)
    copy_bytes(elements(name), own_spelling, count(name))
    let truth = int[elements(ask_host(IS_LOCKED, name, name))]
    drop_temporaries()
    return truth
}

routine end_of_entry(entry) -> end {
    while byte[entry] != NAME_SEPARATOR { entry += 1 }
    return entry
}

/// If no name is a vector for any other, statements need not come here again until there is a new one.
routine find_vectors() {
    looked_up = WORK.fn.owner
    trace_vector, stop_vector, is_watching = 0, 0, 0
    let name, entry = NAME_BASE + 2, name_table
    while entry != name_table_end {
        let end = end_of_entry(entry)
        if is_vector_name(entry, end) {
            let function, is_known = search_names(entry + 2, end)
            is_watching |= is_known
            if is_known and function == looked_up {
                own_spelling = entry + 2
                if byte[entry] == 'T' { trace_vector = name } else { stop_vector = name }
            }
        }
        name, entry = name + 2, end + 1
    }
}
