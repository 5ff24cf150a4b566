// ⎕NC, ⎕EX and ⎕LC, which look at the names and the stack.

import call, layout, lib/base, names

enum { NOT_A_NAME = -1, UNUSED, LABEL_CLASS, VARIABLE_CLASS, FUNCTION_CLASS }

/// Does ⎕NC or ⎕EX for each row of `rows`.
pub routine for_each_name(function, rows) -> result {
    if rank(rows) > 2 { raise NEEDS_MATRIX }
    if count(rows) != 0 and not holds_characters(rows) { raise NEEDS_CHARACTERS }
    start_shape()
    add_extents(rows, 0, rank(rows) - 1)
    let result, width = make_shaped(INTEGER), last_extent(rows)
    for row in 0..count(result) {
        let start = elements(rows) + row * width
        let class, name = classify(start, start + width)
        if function == EXPUNGE { class = erase(class, name) }
        int[elements(result), row] = class
    }
    return result
}

/// The class of the name from `start` to `end`, which may have blanks around it.
pub routine classify(start, end) -> class, name {
    while start < end and byte[start] == ' ' { start += 1 }
    while start < end and byte[end - 1] == ' ' { end -= 1 }
    if start == end or not is_letter(byte[start]) or end_of_name(start, end) != end { return NOT_A_NAME, 0 }
    let name, is_known = search_names(start, end)
    if not is_known or binding(name) == NO_VALUE { return UNUSED, 0 }
    if is_variable(binding(name)) { return VARIABLE_CLASS, name }
    if binding(name).descriptor == LABEL { return LABEL_CLASS, name }
    return FUNCTION_CLASS, name
}

/// Says whether the name is now free. A running function lives on, in its frame.
pub routine erase(class, name) -> is_free {
    if class < VARIABLE_CLASS { return class == UNUSED }
    release(binding(name))
    bind(name, NO_VALUE)
    return 1
}

/// The line of each function that has not returned, latest first.
pub routine line_counter() -> lines {
    let calls, link = 0, frame
    for _ in 0..depth {
        calls += link.purpose == CALLED
        link = link.old_frame
    }
    let lines = make_vector(INTEGER, calls)
    let to, line = elements(lines), WORK.sn
    link = frame
    for _ in 0..depth {
        if link.purpose == CALLED {
            int[to] = line
            to += size(int)
        }
        line, link = link.old_sn, link.old_frame
    }
    return lines
}
