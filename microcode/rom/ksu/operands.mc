// Pushing the items that stand for values. Each is read when it is scanned.

import call, errors, function_blocks, inquire, lib/base, lib/storage, lib/system, names, stack, tokens

table FUNCTION_TYPES = [NILADIC_FUNCTION, MONADIC_FUNCTION, DYADIC_FUNCTION]

pub inline push_name(name) {
    let block = binding(name)
    if block == NO_VALUE { raise NOT_SET }
    if is_variable(block) {
        retain(block)
        push(head(OPERAND, 0) + name, block)
    } else if block.descriptor == LABEL {
        push_scalar(INTEGER, block.label_line)
    } else {
        retain(block)
        push(head(FUNCTION_TYPES[block.arguments], 0) + (nb & 0xFFFF), block)
    }
}

/// The item is pushed first, so that making the value cannot take the room reserved for it.
inline push_scalar(kind, element) {
    push(head(OPERAND, 0), 0)
    let scalar = new_scalar(kind)
    store(kind, scalar.elements, element)
    stack.content = scalar
}

/// NB is just past the literal's descriptor, and moves past its data.
pub inline push_literal(descriptor) {
    let literal = nb - size(half)
    if descriptor == (SCALAR_LITERAL | MODES[INTEGER]) {
        nb += size(int)
        push_scalar(INTEGER, int[literal.scalar_data])
    } else {
        push_other_literal(literal)
    }
}

routine push_other_literal(literal) {
    let kind = INTEGER
    if literal.mode == MODES[REAL] { kind = REAL }
    if literal.mode == MODES[CHARACTER] { kind = CHARACTER }
    if not literal.is_vector {
        nb += max(element_bytes(kind), size(half))
        return push_scalar(kind, load(kind, literal.scalar_data))
    }
    let data, count = literal.vector_data, literal.literal_count
    if literal.literal_halfwords == 0 { data, count = literal.long_data, literal.long_count }
    nb = data + ((count * element_bytes(kind) + 1) & -2)
    push(head(OPERAND, 0), 0)
    let vector = new_vector(kind, count)
    copy_bytes(vector.elements, data, nb - data)
    tally_moves(count)
    tally_space(count)
    stack.content = vector
}

pub routine push_system_value(variable) {
    push(head(OPERAND, 0), 0)
    if variable == LINE_COUNTER { stack.content = keep(line_counter()) } else { stack.content = keep(system_value(variable)) }
}
