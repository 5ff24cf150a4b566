// ⍨. It floats on top of the stack while its function is scanned, and each item of that sinks
// under it. Then it arranges the arguments and goes, and the function is applied as usual.

import errors, lib/base, lib/storage, operate, stack

/// In place of COMMUTE, for ⍨⍨.
const COMMUTE_TWICE = COMMUTE + 1

/// An item has been pushed on ⍨. Says whether the function is now between its arguments.
pub routine commute() -> is_ready {
    let top, latest = stack.type, item(2).type
    if latest == OPERAND {
        take_function()
    } else if latest == OPERATOR and top == DOT {
        exchange(item(0), item(1))
    } else if latest == SLASH_OPERATOR and top == OPERATOR {
        stack.type = REDUCTION
        exchange(item(0), item(1))
    } else if latest == DOT {
        if top != OPERATOR { raise NEEDS_SCALAR_FUNCTION }
        stack.type = PRODUCT
        exchange(item(0), item(1))
    } else {
        arrange_arguments()
        return 1
    }
    return 0
}

/// An axis may be written after the ⍨, or before it.
routine take_function() {
    let top, operator = stack.type, item(1)
    if top != OPERATOR and top != SLASH_OPERATOR and top != DYADIC_FUNCTION { raise NEEDS_DYADIC_FUNCTION }
    if top == OPERATOR and stack.primitive == COMMUTE {
        if stack.content != 0 { raise OUT_OF_PLACE }
        operator.primitive = COMMUTE + COMMUTE_TWICE - operator.primitive
        return pop(1)
    }
    if operator.content != 0 {
        if stack.content != 0 { raise OUT_OF_PLACE }
        stack.content, operator.content = operator.content, 0
    }
    exchange(item(0), operator)
}

routine arrange_arguments() {
    let right = item(2)
    while right.type != OPERAND { right += size(Item) }
    if stack.type == OPERAND {
        if item(1).primitive == COMMUTE { exchange(item(0), right) }
        exchange(item(0), item(1))
        pop(1)
    } else {
        backspace()
        pop(1)
        retain(right.content)
        push(head(OPERAND, 0), right.content)
    }
}

routine exchange(one, other) {
    one.head, other.head = other.head, one.head
    one.content, other.content = other.content, one.content
}
