// The two ways in which a statement ends: by its marker, or by a branch.

import call, errors, function_blocks, layout, lib/base, lib/display, lib/printer, lib/storage
import lib/tracing, lib/work_area, names, stack, tokens, watch

/// The marker is on top. Says whether a ⍎ or ⎕ has ended, and left its value for its caller.
pub inline finish_statement() -> has_value {
    if is_watching { return finish_watched_statement() }
    return finish_plainly()
}

routine finish_watched_statement() -> has_value {
    let marker = nb - size(half)
    if item(1) != frame {
        if item(2) == frame { heed_trace(WITH_VALUE, item(1).content) } else { heed_trace(WITH_NOTHING, 0) }
    } else if marker != statement_start() {
        if half[marker - size(half)] == CODES['→'] { heed_trace(WITH_BRANCH, 0) } else { heed_trace(WITH_NOTHING, 0) }
    }
    if finish_plainly() { return 1 }
    if half[marker] == END_OF_STATEMENT and nb != tail { heed_stop() }
    return 0
}

inline finish_plainly() -> has_value {
    let ends_line = stack.detail == END_OF_STATEMENT
    pop(1)
    if stack != frame {
        if item(1) != frame {
            display_side_by_side()
        } else if ends_line and frame.purpose >= EXECUTED {
            return_value()
            return 1
        } else {
            if stack.detail != ASSIGNED { display_top() }
            discard()
        }
    }
    WORK.sn += ends_line
    return 0
}

routine display_top() {
    display(stack.content)
    drop_temporaries()
}

routine return_value() {
    let head, value = stack.head, stack.content
    if frame.purpose == TYPED or stack.detail != ASSIGNED { head = head(OPERAND, 0) }
    pop(1)
    pop_frame()
    push(head, value)
}

/// APL\360's mixed output: values with semicolons between share a line.
routine display_side_by_side() {
    for place in stack..frame by size(Item) {
        if place.type != OPERAND and place.type != SEMICOLON { raise UNBALANCED }
    }
    while stack != frame {
        if stack.type == OPERAND { display_among_others(stack.content, item(1) == frame) }
        discard()
    }
    put('\n')
}

/// The arrow is on top, and its target, if it has one, is next.
pub inline branch() {
    if is_watching { watched_branch() } else { plain_branch() }
}

/// A line of the job that resumes a function passes the stop there.
routine watched_branch() {
    let is_taken, link = item(1) != frame and item(2) == frame and item(1).content.count != 0, frame
    while link.purpose >= EXECUTED { link = link.old_frame }
    let is_resuming = link.purpose == IMMEDIATE
    if is_taken { heed_trace(WITH_BRANCH, item(1).content) }
    plain_branch()
    if is_taken and not is_resuming and nb != tail { heed_stop() }
}

inline plain_branch() {
    heed_interrupt()
    if not ends_statement(half[nb]) { raise BRANCH_NOT_FIRST }
    if item(1) == frame { raise ESCAPE }
    if item(2) != frame { raise UNBALANCED }
    let targets = item(1).content
    if targets.shape != 0 { raise NEEDS_VECTOR }
    if targets.count == 0 {
        pop(2)
        return release(targets)
    }
    let line = 0
    if targets.kind == INTEGER { line = int[targets.elements] } else { line = first_integer(targets) }
    pop(2)
    release(targets)
    if frame.purpose != CALLED { line = leave_evaluations(line) }
    nb = tail
    if below(line - 1, tail.statements) {
        WORK.sn = line
        nb = body + statement_offset(tail, line)
    }
}

routine first_integer(targets) -> line {
    if targets.kind == CHARACTER { raise NEEDS_NUMBERS }
    return clamped_integer(long[targets.elements])
}

/// A branch in evaluated text is taken by the function that evaluated it. One in a line of the job
/// resumes the suspended function, if there is one, and otherwise only ends the line.
routine leave_evaluations(line) -> line {
    while frame.purpose >= EXECUTED {
        pop_frame()
        clear_statement()
    }
    if frame.purpose == IMMEDIATE and depth > 1 {
        pop_frame()
        take_up_edits()
    }
    return line * (frame.purpose == CALLED)
}
