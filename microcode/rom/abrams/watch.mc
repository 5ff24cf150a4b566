// Trace and stop vectors. Only a function whose vectors have been mentioned is compiled with these instructions.

import evaluate, lib/printer, lib/temporaries, lib/tracing, locations, names, registers, stacks, system

/// A Watch is at `pc`. The top `items` are evaluated first, since nothing can be tried again after this.
routine is_listed(items) -> truth {
    commit(items)
    let entry = named(pc.vector_name)
    if entry.mark == UT or entry.mark == LABEL or entry.mark == FT { return 0 }
    fetch_named(entry)
    let truth = lists_line(as_array(vs), pc.watched_line)
    drop_temporaries()
    discard()
    return truth
}

/// TRACE shows how a statement ends, if its line is listed.
pub routine trace(ending) {
    if is_listed(ending != WITH_NOTHING) {
        put_watched_place(pc)
        if ending == WITH_NOTHING { put_ending(ending, 0) } else { put_ending(ending, as_array(vs)) }
    }
    pc = end_of_watch(pc)
}

/// STOP has the machine wait for lines of the job, if this line is listed.
pub routine heed_stop() {
    if is_listed(0) {
        put_watched_place(pc)
        put('\n')
        drop_temporaries()
        stopped = ls
    }
    pc = end_of_watch(pc)
}
