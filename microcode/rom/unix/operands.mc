// The operators that push a variable or a constant.

import call, code, lib/base, lib/compiled, lib/system, nlist, stack

pub inline push_name() {
    let entry = half[pc + 1]
    if entry.use != DA { return push_other_name(entry) }
    push(entry)
    pc += WITH_NAME
}

routine push_other_name(entry) {
    match entry.use {
        UNSET => raise NOT_SET
        CH => push(entry)
        LB => push_number(real_of(entry.label))
        QD => return evaluate(compile_input(), 0)
        QQ => push(keep(system_value(QUOTE_QUAD)))
        NF..=DF => raise CLASS_CHANGED
    }
    pc += WITH_NAME
}

pub inline push_number(x) {
    let scalar = new_scalar(DA)
    long[scalar.dim] = x
    push(scalar)
}

pub routine push_character() {
    push(keep(make_scalar(CH, byte[pc + 1])))
    pc += WITH_BYTE
}

pub routine push_vector(kind) {
    let length = address[pc + 1]
    let vector, bytes = new_vector(kind, length), length * element_bytes(kind)
    copy_bytes(vector.datap, pc + WITH_COUNT, bytes)
    tally_moves(length)
    tally_space(length)
    push(vector)
    pc += WITH_COUNT + bytes
}
