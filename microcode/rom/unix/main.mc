// UNIX APL, after H. Ross Harvey, "The UNIX APL Interpreter -- UCSF Version".
//
// This is the top command level. The host compiles each line, and each function when it is first
// referenced; exop.mc runs the code.

import assign, call, code, env, exop, frames, lib/base, lib/compiled, lib/input, lib/ports, lib/storage, nlist, stack

/// From the bottom up, memory holds the library's work area, env, nlist and the heap.
pub const LEAST_WORKSPACE = 0x2000

/// One more command from the host. The number of a name follows it.
pub const RECEIVE_NAME = ERASE_NAME + 1

/// Sets up memory, and then waits for the job's first line.
routine main() {
    let bytes = receive_number(COMMAND_PORT)
    start_storage((start_nlist(bytes) + 7) & -8, bytes)
    start_stack()
    clear_settings()
    store_env()
    command_level()
}

/// Waits for the host to send a command, and does it.
routine command_level() {
    loop {
        reset_stack()
        match port[COMMAND_PORT] {
            RUN_LINE => {
                evaluate(compile_line(), 0)
                execute()
            }
            DEFINE_NAME => define(receive_definition())
            ERASE_NAME => erase(receive_number(COMMAND_PORT))
            RECEIVE_NAME => receive_variable(receive_number(COMMAND_PORT))
        }
    }
}

/// There is no state indicator: an error abandons every function, once the host knows where it was.
handler(error) {
    clear_input()
    drop_temporaries()
    let deepest = nesting
    while nesting != 0 {
        if error != ESCAPE and (deepest - nesting < MOST_REPORTED or nesting == 1) { report_frame(code, pc - code) }
        abandon_frame()
    }
    if error != ESCAPE { report_error(error) }
    command_level()
}
