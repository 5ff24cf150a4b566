// Abrams's machine, after P. S. Abrams, "An APL Machine" (1970).
//
// The host compiles APL to Polish code. The D-machine runs that, but only defers and simplifies
// array expressions; the E-machine works them out, an element at a time, when a value is needed.

import compact, control, d_machine, descriptors, iterations, lib/base, lib/compiled, lib/input, lib/ports
import lib/storage, lib/work_area, locations, names, registers, restore

/// The host sends the size of M, and then that of all memory.
routine main() {
    start_storage(BOTM, receive_number(COMMAND_PORT) & -8)
    lay_out_registers(stack_base, receive_number(COMMAND_PORT))
    clear_settings()
    main_cycle()
}

/// Runs instructions until LS, the stack of calls, is empty, and then waits for the host (figure 2).
routine main_cycle() {
    loop {
        while ls != ls_base {
            instruction = pc
            execute_instruction()
            restarts = 0
        }
        take_command()
    }
}

routine take_command() {
    match port[COMMAND_PORT] {
        RUN_LINE => {
            forbid_restart()
            activate_text(compile_line(), IMMEDIATE, 0)
            restarts = 0
        }
        DEFINE_NAME => define(receive_definition())
        ERASE_NAME => erase(receive_number(COMMAND_PORT))
        RECEIVE_NAME => receive_name()
        DESCRIBE_NAME => describe_name()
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
    } else {
        unwind(error)
    }
    main_cycle()
}

routine unwind(error) {
    let reported = 0
    while ls != ls_base {
        let is_wanted = reported < MOST_REPORTED or ls.purpose == IMMEDIATE
        if is_wanted and error != ESCAPE { report_frame(code_base.key, instruction - code_base) }
        reported += 1
        abandon_segment()
    }
    if error != ESCAPE { report_error(error) }
}
