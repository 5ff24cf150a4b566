// Abrams's machine, after P. S. Abrams, "An APL Machine" (1970).
//
// The host compiles APL to Polish code. The D-machine runs that, but only defers and simplifies
// array expressions; the E-machine works them out, an element at a time, when a value is needed.

import compact, control, d_machine, descriptors, iterations, lib/base, lib/compiled, lib/input, lib/ports
import lib/storage, lib/work_area, locations, names, recovery, registers, restore

/// More commands from the host.
pub enum { RUN_TYPED_LINE = RECEIVE_NAME + 1, CLEAR_STACK }

/// The host sends the size of M, and then that of all memory.
routine main() {
    start_storage(BOTM, receive_number(COMMAND_PORT) & -8)
    lay_out_registers(stack_base, receive_number(COMMAND_PORT))
    stopped = ls_base
    clear_settings()
    main_cycle()
}

/// Runs instructions until LS, the stack of calls, is empty or has only stopped functions, and then waits for the host (figure 2).
routine main_cycle() {
    loop {
        while ls != stopped {
            instruction = pc
            execute_instruction()
            restarts = 0
        }
        take_command()
    }
}

routine take_command() {
    let command = port[COMMAND_PORT]
    match command {
        RUN_LINE, RUN_TYPED_LINE => {
            is_typed = command == RUN_TYPED_LINE
            forbid_restart()
            activate_text(compile_line(), IMMEDIATE, 0)
            restarts = 0
        }
        DEFINE_NAME => define(receive_definition())
        ERASE_NAME => erase(receive_number(COMMAND_PORT))
        RECEIVE_NAME => receive_name()
        DESCRIBE_NAME => describe_name()
        CLEAR_STACK => {
            stopped = ls_base
            while ls != ls_base { abandon_segment() }
        }
    }
}

/// An error in the E-machine is laid at the instruction that deferred the work.
handler(error) {
    let is_interrupted = LIBRARY.interrupt
    clear_input()
    if unfinished != 0 { release(unfinished) }
    drop_temporaries()
    if qp != 0 and error != INTERRUPTED { instruction = code_base + qp.blame }
    unfinished, qp, is, is_storing_in_place = 0, 0, is_base, 0
    if error == WORKSPACE_FULL and may_restart() {
        LIBRARY.interrupt = is_interrupted
    } else if error == ESCAPE {
        escape()
    } else {
        recover(error, is_interrupted)
    }
    main_cycle()
}
