// The disassembler. The debugger runs it; it is no part of the control store.

import formats, memory, state

table BRANCHES = ["beq", "bne", "?", "?", "blt", "bge", "bltu", "bgeu"]
table LOADS = ["lb", "lh", "lw", "?", "lbu", "lhu", "?", "?"]
table STORES = ["sb", "sh", "sw", "?", "?", "?", "?", "?"]
table IMMEDIATES = ["addi", "slli", "slti", "sltiu", "xori", "srli", "ori", "andi"]
table OPERATIONS = ["add", "sll", "slt", "sltu", "xor", "srl", "or", "and"]
table ALTERNATES = ["sub", "?", "?", "?", "?", "sra", "?", "?"]
table PRODUCTS = ["mul", "mulh", "mulhsu", "mulhu", "div", "divu", "rem", "remu"]

pub routine spell_instruction(address) -> length {
    let i = word_at(address)
    let name, rd, rs1, rs2 = mnemonic(i), NAMES[i.rd], NAMES[i.rs1], NAMES[i.rs2]
    if name == "?" {
        spell ".word {x}", i
        return 4
    }
    spell "{s} ", name
    match i.opcode {
        LUI, AUIPC => spell "{s}, {x}", rd, i.upper
        JAL => spell "{s}, {x}", rd, unsigned(address + jump_offset(i))
        BRANCH => spell "{s}, {s}, {x}", rs1, rs2, unsigned(address + branch_offset(i))
        JALR, LOAD => spell "{s}, {}({s})", rd, i.immediate, rs1
        STORE => spell "{s}, {}({s})", rs2, store_offset(i), rs1
        OP_IMM => {
            spell "{s}, {s}, ", rd, rs1
            if i.funct3 == SRL { spell "{}", i.rs2 } else { spell "{}", i.immediate }
        }
        OP => spell "{s}, {s}, {s}", rd, rs1, rs2
        else => {}
    }
    return 4
}

/// Equal strings have one address, so "?" can stand for an illegal instruction.
routine mnemonic(i) -> name {
    match i.opcode {
        LUI => return "lui"
        AUIPC => return "auipc"
        JAL => return "jal"
        JALR => if i.funct3 == 0 { return "jalr" }
        BRANCH => return BRANCHES[i.funct3]
        LOAD => return LOADS[i.funct3]
        STORE => return STORES[i.funct3]
        OP_IMM => {
            if i.funct3 == SRL and i.funct7 == ALTERNATE { return "srai" }
            if (i.funct3 != SLL and i.funct3 != SRL) or i.funct7 == BASE { return IMMEDIATES[i.funct3] }
        }
        OP => {
            if i.funct7 == BASE { return OPERATIONS[i.funct3] }
            if i.funct7 == MULTIPLY { return PRODUCTS[i.funct3] }
            if i.funct7 == ALTERNATE { return ALTERNATES[i.funct3] }
        }
        FENCE => if i.funct3 <= 1 { return "fence" }
        else => {}
    }
    if i == ECALL { return "ecall" }
    if i == EBREAK { return "ebreak" }
    return "?"
}
