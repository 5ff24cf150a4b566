// The translator: headers and statements, from text to the draft.

import draft, errors, function_blocks, lib/ports, lib/settings, names, reports, scanner, source, tokens, values

/// Translates the text as the one line of the function EXEC, which has no name of its own.
pub routine translate_exec() -> function {
    begin_function()
    translate_statement(0)
    return finish_function()
}

routine begin_function() {
    if is_job_text { report(REPORT_BEGUN) }
    start_draft()
}

pub routine finish_function() -> function {
    let function = function_of_draft()
    if is_job_text {
        report(REPORT_FINISHED)
        report_number(function)
    }
    return function
}

/// Translates what follows the ∇ of a header: one to three names, perhaps a result, and locals.
pub routine translate_header() {
    begin_function()
    let result, first = 0, header_name()
    if accept('←') { result, first = first, header_name() }
    let left, name, right = 0, first, 0
    if is_letter(ahead(0)) { right = header_name() }
    if is_letter(ahead(0)) { left, name, right = first, right, header_name() }
    if binding(name) != NO_VALUE and is_variable(binding(name)) { raise NAME_IN_USE }
    if name == result or name == left or name == right or (left != 0 and left == right) { raise NAME_REPEATED }
    let draft = draft()
    draft.draft_name, draft.draft_result, draft.draft_left, draft.draft_right = name, result, left, right

    while accept(';') {
        let local = scan_name()
        if local.class != NAME and not below(local - system_token(0), SETTINGS) { raise BAD_HEADER }
        if not is_local(local) {
            append(local)
            draft().local_count += 1
        }
        skip_blanks()
    }
    if not at_end() and not at_closing_del() { raise BAD_HEADER }
}

routine header_name() -> name {
    if not is_letter(ahead(0)) { raise BAD_HEADER }
    let name = scan_name()
    skip_blanks()
    return name
}

/// Whether the draft has `name` as a result, an argument, a local or a label.
routine is_local(name) -> truth {
    let draft = draft()
    if name == draft.draft_result or name == draft.draft_left or name == draft.draft_right { return 1 }
    for index in 0..draft.local_count {
        if half[draft.draft_locals, index] == name { return 1 }
    }
    let line = first_draft_line()
    for _ in 0..draft.statement_count {
        if line.line_label == name { return 1 }
        line = line_after(line)
    }
    return 0
}

/// The label that starts the line, or 0.
routine scan_label() -> name {
    if not is_letter(ahead(0)) { return 0 }
    let start, name = cursor, header_name()
    if not accept(':') {
        cursor = start
        return 0
    }
    if is_local(name) { raise NAME_REPEATED }
    return name
}

/// Adds the rest of the text to the draft as one statement. In a definition it may have a label,
/// and it stops short of a closing ∇.
pub routine translate_statement(in_definition) {
    let label = 0
    if in_definition { label = scan_label() }
    let line = draft_length
    extend_draft(size(DraftLine))
    translate_items(in_definition)
    let end = cursor
    append(END_OF_STATEMENT)
    report_source(REPORT_END, end, 2)

    let draft, bytes = draft(), draft_length - line - size(DraftLine)
    (draft + line).line_label = label
    (draft + line).line_bytes = bytes
    draft.label_count += label != 0
    draft.statement_count += 1
    draft.code_bytes += bytes
}

/// Each item is reversed, and then the whole statement, which leaves the items whole and in
/// reverse order. A line that cannot be scanned is an error only if it comes to be executed.
routine translate_items(in_definition) {
    let first, statement = draft_length, draft_length
    while not at_end() and not (in_definition and at_closing_del()) {
        let start, item = cursor, draft_length
        if byte[cursor] == '⋄' {
            cursor += 1
            reverse_from(statement)
            append(DIAMOND)
            report_source(REPORT_DIAMOND, start, 2)
            statement = draft_length
        } else {
            let error = scan_item()
            if error != 0 { return translate_fault(first, start, error) }
            reverse_from(item)
            report_source(REPORT_ITEM, start, draft_length - item)
        }
        skip_blanks()
    }
    reverse_from(statement)
}

routine translate_fault(first, start, error) {
    draft_length = first
    append(FAULT)
    append(error)
    report_source(REPORT_FAULT, start, 4)
    if is_job_text { report_string(error) }
    cursor = text_end
}
