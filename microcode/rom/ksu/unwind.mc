// After an error: tells the host where it was, and empties the stack.

import call, layout, lib/ports, lib/storage, reports, stack, values

/// The host is told of this many of the latest frames, and of the first.
const MOST_REPORTED = 8

pub routine unwind(is_error) {
    let reported = 0
    while depth != 0 {
        if is_error and (reported < MOST_REPORTED or depth <= 1) { report_frame() }
        reported += 1
        clear_statement()
        pop_frame()
    }
}

routine report_frame() {
    if frame.text != 0 {
        report(REPORT_EVALUATED)
        return report_text(frame.text.elements, frame.text.count)
    }
    WORK.bws = blamed() - statement_start()
    report(REPORT_FRAME)
    report_number(WORK.fn)
    report_number(WORK.sn)
    report_number(WORK.bws)
}

/// The address after the item at fault. That is the last one scanned, unless a function
/// lies under the top of the stack: then it failed, or lacked its left argument.
routine blamed() -> place {
    if stack == frame or item(1) == frame { return nb }
    match item(1).type {
        OPERATOR, DYADIC_FUNCTION, SLASH_OPERATOR, PRODUCT => if stack.type != CLOSING and stack.type != DOT {
            return nb - ((nb - item(1).detail) & 0xFFFF)
        }
        else => {}
    }
    return nb
}
