// RV32IM: the 32-bit RISC-V integer instructions, with multiplication and division.

import arithmetic, formats, linux, memory, spelling, state

machine {
    counter pc
    spelling spell_instruction
    register pc
    register NAMES[n] = int[file, n]
}

routine main() {
    pc = start_process()
    loop { step() }
}

/// Fetches one instruction and runs it. `pc` moves last, so that a trap can name it.
routine step() {
    let instruction = fetch()
    let next = pc + 4
    match instruction.opcode {
        LUI => set(instruction.rd, upper_immediate(instruction))
        AUIPC => set(instruction.rd, pc + upper_immediate(instruction))
        JAL => {
            set(instruction.rd, next)
            next = pc + jump_offset(instruction)
        }
        JALR => {
            if instruction.funct3 != 0 { raise ILLEGAL }
            let target = (x(instruction.rs1) + instruction.immediate) & ~1
            set(instruction.rd, next)
            next = target
        }
        BRANCH => if is_taken(instruction) {
            tally taken_branch
            next = pc + branch_offset(instruction)
        }
        LOAD => set(instruction.rd, load(instruction.funct3, x(instruction.rs1) + instruction.immediate))
        STORE => store(instruction.funct3, x(instruction.rs1) + store_offset(instruction), x(instruction.rs2))
        OP_IMM => set(instruction.rd, with_immediate(instruction))
        OP => set(instruction.rd, with_register(instruction))
        // With one processor and no cache, a fence has nothing to wait for.
        FENCE => if instruction.funct3 > 1 { raise ILLEGAL }
        SYSTEM => match instruction {
            ECALL => system_call()
            EBREAK => raise BREAKPOINT
            else => raise ILLEGAL
        }
        else => raise ILLEGAL
    }
    pc = unsigned(next)
}

/// Registers hold their values with the sign extended, which keeps the unsigned order too.
inline is_taken(instruction) -> taken {
    let left, right = x(instruction.rs1), x(instruction.rs2)
    match instruction.funct3 {
        BEQ => return left == right
        BNE => return left != right
        BLT => return left < right
        BGE => return left >= right
        BLTU => return below(left, right)
        BGEU => return not below(left, right)
        else => raise ILLEGAL
    }
}

/// Ends the program as Linux would, with the status that a shell gives for the signal.
handler(signal) {
    match signal {
        ILLEGAL => {
            complain("illegal instruction ")
            complain_in_hex(fetch())
        }
        BREAKPOINT => complain("breakpoint")
        BAD_ADDRESS => {
            complain("bad address ")
            complain_in_hex(bad_address)
        }
    }
    complain(" at ")
    complain_in_hex(pc)
    complain("\n")
    halt 128 + signal
}
