// Trace and stop vectors. Only a function whose vectors have been mentioned is compiled with these operators.

import code, frames, lib/printer, lib/tracing, nlist, stack

inline is_listed(watch) = is_variable(watch.vector_name.use) and lists_line(watch.vector_name.itemp, watch.watched_line)

pub routine trace(watch, ending) {
    if not is_listed(watch) { return }
    put_watched_place(watch)
    if ending == WITH_NOTHING { put_ending(ending, 0) } else { put_ending(ending, fetch(0)) }
}

pub routine heed_stop(watch) {
    if not is_listed(watch) { return }
    put_watched_place(watch)
    put('\n')
    raise STOPPED
}

/// The latest function that has stopped will not wait any more.
pub routine release_stop() {
    let header, frame = code, fp
    stopped = nesting - 1
    while header.purpose != FOR_LINE {
        header, frame = frame.old_code, caller_of(frame)
        stopped -= 1
    }
}

/// For a branch in a line of the job. The function passes the stop at that line.
pub routine resume(line) {
    abandon_frame()
    release_stop()
    if not below(line, code.last_line + 1) { line = 0 }
    pc = code + line_offset(code, line)
    heed_epoch()
    if byte[pc] == STOP { pc = end_of_watch(pc + 1) }
}
