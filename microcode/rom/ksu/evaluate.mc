// ⍎ and ⎕, which translate text as a function of one line and call it.

import arrays, call, lib/convert, lib/errors, lib/input, lib/services, lib/temporaries, source, stack, translate

/// Replaces the top `items` with a frame for `characters`.
routine evaluate(characters, purpose, items) {
    start_text(characters, 0)
    let function = temporary(translate_exec())
    if has_fault {
        // The host respells a line of the job before sending it, but has not seen this text.
        start_text(ask_host(RESPELL, characters, characters), 0)
        function = temporary(translate_exec())
    }
    reserve_frame(function)
    retain(characters)
    keep(function)
    for _ in 0..items { discard() }
    push_frame(function, purpose, characters)
}

/// ⍎ and its argument are the top items.
pub routine execute_text(characters) {
    if rank(characters) > 1 { raise NEEDS_VECTOR }
    if count(characters) != 0 and not holds_characters(characters) { raise NEEDS_CHARACTERS }
    evaluate(characters, EXECUTED, 2)
}

/// An empty line is asked for again.
pub routine evaluate_input() {
    loop {
        let line = receive_typed_line()
        start_text(line, 0)
        if not at_end() { return evaluate(line, TYPED, 0) }
        drop_temporaries()
    }
}
