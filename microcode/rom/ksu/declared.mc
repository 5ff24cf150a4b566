// The tokens of the rows in lib/declarations.

import call, lib/base, lib/declarations, lib/declared, lib/storage, stack, tokens

/// A function is an operator like any other. A token with no valences is niladic.
pub routine push_declared(token) {
    if token.valences != 0 {
        push(head(OPERATOR, token.declaration) + (nb & 0xFFFF), held_axis)
        held_axis = 0
    } else if stack.type == ARROW {
        push(head(TARGET, 0) + token, 0)
    } else {
        push(head(OPERAND, 0), 0)
        stack.content = keep(apply_declared(function_row(declared_spelling(token.declaration), 0), 0, 0, 0))
    }
}

pub routine assign_declared(token, value) {
    let code = assignment_row(declared_spelling(token.declaration))
    if code == 0 { raise READ_ONLY }
    apply_declared(code, 0, 0, value)
}
