// The instruction cycle (section 6). The first byte of an instruction chooses its family.

import arrays, control, descriptors, genscalar, numbers, state, structure, traps, variables

enum { GENSCALAR = 0x80, INDEX = 0x90, SHORT_CONSTANT = 0xA0, ETC = 0xC0 }

enum {
    PUSH_UNDEFINED = ETC, EAT1, INTERCHANGE, SETORIGIN, GETORIGIN, SHAPE, RESHAPE, RAVEL, CATENATE
    INDEX_GENERATOR, CONSTANT_SCALAR, CONSTANT_VECTOR, BRANCH, GO, GO_TRUE, GO_FALSE, RETURN, CALL
    NO_OPERATION, BREAKPOINT, ATTENTION
}

bits ShortConstant { short_magnitude: 0..=11, short_sign: 12 }

/// Runs until a trap or a command. PCTR moves only when an instruction is sure to finish.
pub routine run() {
    // In step mode no setting of FF_SA counts as quiet, so one test serves for both.
    let quiet = -data.step
    let is_resuming = data.intrpt
    if is_resuming { resume_genscalar() }
    if not is_resuming or MAILBOX.ff_sa == quiet {
        loop {
            instruction()
            if MAILBOX.ff_sa != quiet { break }
        }
    }
    if data.step { raise STEPPED }
    raise COMMANDED
}

inline instruction() {
    if pc >= segment_end { raise BAD_PROCEDURE_ADDRESS }
    let opcode = byte[pc]
    match opcode {
        SHORT_LOCAL..=LONG_LOCAL - 1 => return fetch(local_cell(opcode, 6), 1)
        LONG_LOCAL..=LONG_GLOBAL - 1 => return fetch(local_cell(half[pc] & 0xFFF, 12), 2)
        LONG_GLOBAL..=MEMREF - 1 => return fetch(global_cell(half[pc] & 0xFFF), 2)
        MEMREF..=GENSCALAR - 1 => return memref(opcode - MEMREF)
        each GENSCALAR..=INDEX - 1 => genscalar(opcode - GENSCALAR)
        INDEX..=SHORT_CONSTANT - 1 => index(opcode - INDEX)
        SHORT_CONSTANT..=ETC - 1 => {
            let constant = half[pc].short_magnitude
            if half[pc].short_sign { constant = small_integer(-constant) }
            return push_constant(constant, 2)
        }
        PUSH_UNDEFINED => return push_constant(UNDEFINED_VALUE, 1)
        EAT1 => {
            need_operands(1)
            release(operand(0))
            top -= WORD
        }
        INTERCHANGE => {
            need_operands(2)
            word[top], word[top - WORD] = operand(1), operand(0)
        }
        SETORIGIN => {
            let origin = truth(only_element())
            replace(1, data.iorg)
            data.iorg = origin
        }
        GETORIGIN => return push_constant(data.iorg, 1)
        SHAPE => shape()
        RESHAPE => reshape()
        RAVEL => ravel()
        CATENATE => catenate()
        INDEX_GENERATOR => index_generator()
        CONSTANT_SCALAR => {
            if pc + 5 > segment_end { raise BAD_PROCEDURE_ADDRESS }
            if not is_scalar(word[pc + 1]) { raise UNKNOWN_DESCRIPTOR }
            return push_constant(word[pc + 1], 5)
        }
        CONSTANT_VECTOR => {
            let first, count = (pc + 2 + WORD - 1) & -WORD, byte[pc + 1]
            if first + count * WORD > segment_end { raise BAD_PROCEDURE_ADDRESS }
            constant_vector(first, count)
            pc = first + count * WORD
            return
        }
        BRANCH => return branch()
        GO => return go()
        GO_TRUE => return go_if(1)
        GO_FALSE => return go_if(0)
        RETURN => return return_from_function()
        CALL => return call()
        NO_OPERATION => {}
        BREAKPOINT => raise AT_BREAKPOINT
        ATTENTION => raise ATTENTION_WANTED
        else => raise UNDEFINED_ETC
    }
    pc += 1
}

inline push_constant(descriptor, length) {
    need_room()
    push(descriptor)
    pc += length
}
