// ⍎ and ⎕, which translate text as a function of one line and call it.

import arrays, call, lib/input, lib/recovery, lib/services, lib/temporaries, source, stack, translate

/// Replaces the top `items` with a frame for `characters`, which keeps `text`.
pub routine evaluate(characters, purpose, items, text) {
    start_text(characters, 0)
    let function = temporary(translate_exec())
    if has_fault {
        // The host respells a line of the job before sending it, but has not seen this text.
        start_text(ask_host(RESPELL, characters, characters), 0)
        function = temporary(translate_exec())
    }
    reserve_frame(function)
    retain(text)
    keep(function)
    for _ in 0..items { discard() }
    push_frame(function, purpose, text)
}

/// ⍎ and its argument are the top items.
pub routine execute_text(characters) {
    check_text(characters)
    evaluate(characters, EXECUTED, 2, characters)
}

/// An empty line is asked for again.
pub routine evaluate_input() {
    loop {
        let line = receive_typed_line()
        start_text(line, 0)
        if not at_end() { return evaluate(line, TYPED, 0, line) }
        drop_temporaries()
    }
}
