// UNIX APL, after H. Ross Harvey, "The UNIX APL Interpreter -- UCSF Version".
//
// This is the top command level. The host compiles each line, and each function when it is first
// referenced; exop.mc runs the code.

import assign, call, code, env, exop, frames, lib/base, lib/compiled, lib/input, lib/ports, lib/storage, lib/tracing
import lib/work_area, nlist, recovery, stack

/// From the bottom up, memory holds the library's work area, env, nlist and the heap.
pub const LEAST_WORKSPACE = 0x2000

/// More commands from the host. The number of a name follows the first.
pub enum { RECEIVE_NAME = ERASE_NAME + 1, RUN_TYPED_LINE, CLEAR_STACK }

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
        if nesting == 0 { reset_stack() }
        let command = port[COMMAND_PORT]
        match command {
            RUN_LINE, RUN_TYPED_LINE => {
                is_typed = command == RUN_TYPED_LINE
                evaluate(compile_line(), 0)
                execute()
            }
            DEFINE_NAME => define(receive_definition())
            ERASE_NAME => erase(receive_number(COMMAND_PORT))
            RECEIVE_NAME => receive_variable(receive_number(COMMAND_PORT))
            CLEAR_STACK => {
                stopped = 0
                while nesting != 0 { abandon_frame() }
            }
        }
    }
}

/// An error suspends nothing: it abandons the line's functions, once the host knows where it was.
handler(error) {
    let is_interrupted = LIBRARY.interrupt
    clear_input()
    drop_temporaries()
    if error == STOPPED {
        stopped = nesting
    } else if error == ESCAPE {
        escape()
    } else if recover(error, is_interrupted) {
        execute()
    }
    command_level()
}
