// The actions that apply an operator (section II.4). Arguments stay on the stack until the
// result is made, so an error finds them there and frees them.

import call, define, errors, evaluate, inquire, lib/base, lib/catenate, lib/declared, lib/elements, lib/primitives, lib/storage
import lib/system, stack, tokens

const INTEGER_SCALAR = descriptor_of(INTEGER, SCALAR)

/// Applies an operator to the values on each side of it: the top three items (action 1).
pub inline dyadic_operation() {
    let a, operator, b = item(0).content, item(1), item(2).content
    let function = operator.primitive
    if a.descriptor == INTEGER_SCALAR and b.descriptor == INTEGER_SCALAR and is_scalar_function(function) and operator.content == 0 {
        let result = integer_result(function, int[a.elements], int[b.elements])
        if fits_integer(result) { return replace_with_integer(a, b, result) }
    }
    if function == COMMA and is_assigned_back(a) { return replace(3, keep(appended(a, b, operator.content))) }
    replace(3, keep(dyadic(function, operator.content, a, b)))
}

/// Whether the result goes straight to the name that `a`, the top item, came from, and nothing else has `a`.
inline is_assigned_back(a) =
    half[nb] == CODES['←'] and half[nb + size(half)] == stack.detail and stack.detail.class == NAME and a.references == 2

routine appended(a, b, axis) -> result {
    return append_or_catenate(a, b, axis, room_for_elements(a), resize)
}

/// The commonest case of all needs no new block if either argument is a temporary.
inline replace_with_integer(a, b, integer) {
    let result = b
    if is_expendable(b) {
        release(a)
    } else if is_expendable(a) {
        result = a
        release(b)
    } else {
        result = new_scalar(INTEGER)
        release(a)
        release(b)
    }
    int[result.elements] = integer
    pop(3)
    push(head(OPERAND, 0), result)
}

/// Takes the top item off, to be scanned again.
pub routine backspace() {
    nb -= size(half)
    if stack.type == OPERATOR or stack.type == SLASH_OPERATOR {
        held_axis = stack.content
        pop(1)
    } else {
        discard()
    }
}

/// Applies the operator on top to the value under it, after the backspace (action 2).
pub routine monadic_operation() {
    let function, axis, b = stack.primitive, stack.content, item(1).content
    if function < EXECUTE { return replace(2, keep(monadic(function, axis, b))) }
    if function <= I_BEAM and axis != 0 { raise TAKES_NO_AXIS }
    match function {
        EXECUTE => execute_text(b)
        NAME_CLASS, EXPUNGE => replace(2, keep(for_each_name(function, b)))
        FIX => replace(2, keep(fix(b)))
        I_BEAM => replace(2, keep(i_beam(only_integer(b), line_counter())))
        COMMUTE => stack.type = COMMUTING
        else => replace(2, keep(apply_by_spelling(function, axis, 0, b)))
    }
}

/// Gives an operator its axis (action 3). The top items are the operator, [, the index and ].
pub routine give_axis() {
    if item(1).detail != CODES['['] or item(2).type != OPERAND or item(3).detail != CODES[']'] or item(3).type != CLOSING {
        raise OUT_OF_PLACE
    }
    if item(2).content == 0 or stack.content != 0 { raise OUT_OF_PLACE }
    let head, axis = stack.head, item(2).content
    pop(4)
    push(head, axis)
}

/// The top items are the function, the slash and the argument.
pub routine reduction() {
    if stack.content != 0 { raise TAKES_NO_AXIS }
    replace(3, keep(reduce_or_scan(stack.primitive, item(1).primitive, item(1).content, item(2).content)))
}

/// The top items are the window's length, the function, the slash and the argument.
pub routine n_wise_reduction() {
    if item(1).content != 0 { raise TAKES_NO_AXIS }
    replace(4, keep(n_wise_reduce(item(1).primitive, item(2).primitive, item(2).content, item(0).content, item(3).content)))
}

/// The top items are the left argument, f, the dot, g and the right argument.
pub routine inner_or_outer_product() {
    if (item(1).content | item(3).content) != 0 { raise TAKES_NO_AXIS }
    replace(5, keep(product(item(1).primitive, item(3).primitive, item(0).content, item(4).content)))
}
