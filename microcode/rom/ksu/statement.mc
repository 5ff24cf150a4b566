// The two ways in which a statement ends: by its marker, or by a branch.

import call, errors, function_blocks, layout, lib/base, lib/display, lib/printer, lib/storage
import lib/work_area, stack, tokens

/// The marker is on top. Says whether a ⍎ or ⎕ has ended, and left its value for its caller.
pub inline finish_statement() -> has_value {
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
