// The translation state of figure 1: from a ∇ to the next, lines are translated and kept.

import lib/base, lib/input, lib/ports, lib/services, names, source, translate

pub enum { EXECUTION, TRANSLATION }

pub register state

/// Takes the line that the scanner is at, if it belongs to a definition, and says whether it did.
pub routine take_definition_line() -> is_taken {
    let is_del = accept('∇')
    if state == EXECUTION {
        if not is_del { return 0 }
        translate_header()
        state = TRANSLATION
    } else if not is_del {
        translate_statement(scan_label())
    } else {
        state = EXECUTION
        let function = finish_function()
        release_binding(binding(function.owner))
        bind(function.owner, function)
    }
    return 1
}

/// ⎕FX. The host keeps the text, so it is sent the rows. It answers with the number of a row that
/// is wrong; or with the function's name, and then sends the lines as it would those of a job.
pub routine fix(rows) -> answer {
    let answer = ask_host(FIX, rows, rows)
    if kind(answer) != CHARACTER {
        int[elements(answer)] += index_origin
        return answer
    }
    let earlier = temporaries_mark()
    loop {
        let _ = port[COMMAND_PORT]
        start_text(receive_line(COMMAND_PORT), 1)
        take_definition_line()
        drop_temporaries_since(earlier)
        if state == EXECUTION { return answer }
    }
}
