// The arithmetic instructions. They work in 64 bits, and `set` keeps the low 32.

import formats, state

pub inline with_immediate(instruction) -> result {
    let operation = instruction.funct3
    // Only in a shift are the top bits a funct7, and not part of the number.
    if (operation == SLL or operation == SRL) and instruction.funct7 != BASE {
        if operation != SRL or instruction.funct7 != ALTERNATE { raise ILLEGAL }
        return x(instruction.rs1) >> instruction.rs2
    }
    return base(operation, x(instruction.rs1), instruction.immediate)
}

pub inline with_register(instruction) -> result {
    let operation, left, right = instruction.funct3, x(instruction.rs1), x(instruction.rs2)
    match instruction.funct7 {
        BASE => return base(operation, left, right)
        MULTIPLY => return multiply(operation, left, right)
        ALTERNATE => match operation {
            ADD => return left - right
            SRL => return left >> (right & 31)
            else => raise ILLEGAL
        }
        else => raise ILLEGAL
    }
}

routine base(operation, left, right) -> result {
    match operation {
        ADD => return left + right
        SLL => return left << (right & 31)
        SLT => return left < right
        SLTU => return below(left, right)
        XOR => return left ^ right
        SRL => return unsigned(left) >> (right & 31)
        OR => return left | right
        AND => return left & right
    }
}

/// A division by zero does not trap: its quotient is all ones, and its remainder the dividend.
routine multiply(operation, left, right) -> result {
    match operation {
        MUL => return left * right
        MULH => return (left * right) >> 32
        MULHSU => return (left * unsigned(right)) >> 32
        MULHU => return (unsigned(left) * unsigned(right)) >> 32
        DIV => if right == 0 { return -1 } else { return left / right }
        DIVU => if right == 0 { return -1 } else { return unsigned(left) / unsigned(right) }
        REM => if right == 0 { return left } else { return left % right }
        REMU => if right == 0 { return left } else { return unsigned(left) % unsigned(right) }
    }
}

test "the high half of a product depends on the signs" {
    assert multiply(MULH, -1, -1) == 0
    assert multiply(MULHSU, -1, -1) == -1
    assert unsigned(multiply(MULHU, -1, -1)) == 0xFFFF_FFFE
}

test "every division has a result" {
    assert multiply(DIV, 7, 0) == -1
    assert multiply(DIVU, 7, 0) == -1
    assert multiply(REM, 7, 0) == 7
    assert multiply(REMU, 7, 0) == 7
    assert unsigned(multiply(DIV, -0x8000_0000, -1)) == 0x8000_0000
}
