// The fields of an instruction, and their codes.

pub bits Instruction {
    opcode: 0..=6, rd: 7..=11, funct3: 12..=14, rs1: 15..=19, rs2: 20..=24, funct7: 25..=31
    immediate: signed 20..=31, upper: 12..=31
}

/// Offsets are scattered, so that the registers' fields never move.
bits Offset {
    sign: signed 31, store_high: signed 25..=31
    branch_4_1: 8..=11, branch_10_5: 25..=30, branch_11: 7
    jump_10_1: 21..=30, jump_11: 20, jump_19_12: 12..=19
}

pub enum {
    LOAD = 0x03, FENCE = 0x0F, OP_IMM = 0x13, AUIPC = 0x17, STORE = 0x23, OP = 0x33
    LUI = 0x37, BRANCH = 0x63, JALR = 0x67, JAL = 0x6F, SYSTEM = 0x73
}

// Values of funct3.
pub enum { BEQ, BNE, BLT = 4, BGE, BLTU, BGEU }
pub enum { BYTE, HALF, WORD, UNSIGNED_BYTE = 4, UNSIGNED_HALF }
pub enum { ADD, SLL, SLT, SLTU, XOR, SRL, OR, AND }
pub enum { MUL, MULH, MULHSU, MULHU, DIV, DIVU, REM, REMU }

// Values of funct7.
pub enum { BASE, MULTIPLY, ALTERNATE = 0x20 }

// Whole instructions.
pub enum { ECALL = 0x73, EBREAK = 0x10_0073 }

pub inline upper_immediate(i) = i.upper << 12
pub inline store_offset(i) = (i.store_high << 5) | i.rd
pub inline branch_offset(i) = (i.sign << 12) | (i.branch_11 << 11) | (i.branch_10_5 << 5) | (i.branch_4_1 << 1)
pub inline jump_offset(i) = (i.sign << 20) | (i.jump_19_12 << 12) | (i.jump_11 << 11) | (i.jump_10_1 << 1)

test "offsets are put together with their sign" {
    assert branch_offset(0xFE05_9EE3) == -4
    assert jump_offset(0x0010_006F) == 0x800
    assert store_offset(0xFEA1_2E23) == -4
}
