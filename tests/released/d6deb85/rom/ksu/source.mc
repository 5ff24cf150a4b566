// The scanner's place in the text that it is translating.

import arrays, lib/ports, reports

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

/// Tells the host that the text from `start` to the cursor became `bytes` of internal form.
pub routine report_source(what, start, bytes) {
    if not is_job_text { return }
    report(what)
    report_number(start - text_start)
    report_number(cursor - text_start)
    report_number(bytes)
}
