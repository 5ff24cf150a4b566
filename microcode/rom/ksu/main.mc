// The Kansas State APL machine, after W. K. Chan, "On the Design of an APL Machine" (1975).
//
// This is the supervisor/translator. It takes the job a line at a time, and is in one of the
// two states of figure 1: between two ∇ it only translates, and otherwise it executes at once.

import arrays, call, draft, errors, execute, inquire, layout, lib/input, lib/ports
import lib/settings, lib/temporaries, names, reports, source, translate, unwind

/// What the host may ask. It sends the size of memory first, and a line after the first three.
pub enum { RUN_LINE, TRANSLATE_LINE, ERASE_NAME, END_JOB }

/// DISCARDING passes over the rest of a definition that has had an error.
enum { EXECUTION, TRANSLATION, DISCARDING }

register state

routine main() {
    lay_out_memory(receive_number(COMMAND_PORT))
    clear_settings()
    supervise()
}

routine supervise() {
    loop {
        let command = port[COMMAND_PORT]
        // Not sooner, so that the host can read a line that was only translated.
        drop_temporaries()
        match command {
            RUN_LINE, TRANSLATE_LINE => take_line(command == RUN_LINE)
            ERASE_NAME => {
                let name = receive_line(COMMAND_PORT)
                erase(classify(name.elements, name.elements + name.count))
            }
            END_JOB => if state == TRANSLATION { raise NOT_CLOSED }
        }
    }
}

routine take_line(may_execute) {
    text_start, cursor = 0, 0
    start_text(receive_line(COMMAND_PORT), 1)
    if state != EXECUTION { return continue_definition() }
    if at_closing_del() { raise NOT_OPEN }
    if accept('∇') {
        translate_header()
        state = TRANSLATION
        return close_if_asked()
    }
    if at_end() { return }
    let function = temporary(translate_exec())
    if not may_execute { return }
    reserve_frame(function)
    push_frame(keep(function), IMMEDIATE, 0)
    execute()
}

routine continue_definition() {
    if not skip_line_number() and cursor == text_end { return }
    if state == DISCARDING {
        if at_closing_del() { state = EXECUTION }
        return
    }
    if ahead(0) != '∇' {
        translate_statement(1)
    } else if not at_closing_del() {
        raise NOT_CLOSED
    }
    close_if_asked()
}

routine close_if_asked() {
    if not at_closing_del() { return }
    state = EXECUTION
    let function = finish_function()
    release_binding(binding(function.owner))
    bind(function.owner, function)
}

handler(error) {
    let place = cursor - text_start
    if depth != 0 { place = AT_FRAMES }
    if error == NOT_CLOSED { place = AT_HEADER }
    if state == TRANSLATION { state = DISCARDING }
    skip_unread()
    drop_temporaries()
    drop_draft()
    unwind(error != ESCAPE)
    if error != ESCAPE {
        report(REPORT_ERROR)
        report_number(place)
        report_string(error)
    }
    supervise()
}
