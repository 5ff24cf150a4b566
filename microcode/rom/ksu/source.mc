// The scanner's place in the text that it is translating.

import arrays, lib/characters, lib/ports, reports

pub register text_start, cursor, text_end
/// Whether the text is a line of the job, whose items the host wants to know.
pub register is_job_text

/// What `ahead` gives past the end of the text.
pub const NOTHING = 0

pub routine start_text(characters, from_job) {
    text_start = elements(characters)
    cursor = text_start
    text_end = text_start + count(characters)
    is_job_text = from_job
    skip_blanks()
}

pub inline ahead(distance) -> character {
    if cursor + distance >= text_end { return NOTHING }
    return byte[cursor + distance]
}

pub routine skip_blanks() {
    while ahead(0) == ' ' { cursor += 1 }
}

/// Passes `character` and the blanks after it, if it is next.
pub routine accept(character) -> found {
    if ahead(0) != character { return 0 }
    cursor += 1
    skip_blanks()
    return 1
}

/// Whether only a comment, or nothing, is left.
pub inline at_end() = cursor == text_end or byte[cursor] == '⍝'

/// Whether a ∇ is all that is left.
pub routine at_closing_del() -> truth {
    let here = cursor
    let truth = accept('∇') and at_end()
    cursor = here
    return truth
}

/// Passes a line number, such as [3] or [2.5], and says whether there was one.
pub routine skip_line_number() -> found {
    let here = cursor
    if accept('[') and is_digit(ahead(0)) {
        while is_digit(ahead(0)) or ahead(0) == '.' { cursor += 1 }
        skip_blanks()
        if accept(']') { return 1 }
    }
    cursor = here
    return 0
}

/// Tells the host that the text from `start` to the cursor became `bytes` of internal form.
pub routine report_source(what, start, bytes) {
    if not is_job_text { return }
    report(what)
    report_number(start - text_start)
    report_number(cursor - text_start)
    report_number(bytes)
}
