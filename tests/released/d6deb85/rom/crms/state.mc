// Central memory, the data segment and the runtime stack (sections 3 and 5).
//
// While it runs, the processor keeps LTOP, LBASE and PCTR in registers as byte addresses.

import descriptors, traps

/// The cells that the two processors share, from 456B. The first stands for the flip-flop FF_SA,
/// since a port cannot be sensed without waiting.
pub record Mailbox {
    ff_sa: word
    command: word { is_start: 0 }  // APLCOMWD
    status: word                   // APLSTATWD
    data_segment: word             // APLDSEGWD
    procedure_segments: area(8)    // APLPSEG0WD and APLPSEG1WD
}

pub const MAILBOX = 4 * 0b100_101_110

pub bits Segment { base: 17..=31, length: 0..=16 }

/// The processor state area: the first eight words of the data segment.
pub record State {
    sbase: half
    ltop: half
    lbase: half
    flags: half { iorg: 0, fcnctrc: 1, fcnrtrc: 2, step: 3, intrpt: 4, a_moves: 5, b_moves: 6 }
    trap_code: half { trapnumber: 0..=7, trapclass: 8..=15 }
    saved_opno: half
    rover: half
    blockptr: half
    saved_nelts: word
    saved_aptr: word
    saved_bptr: word
    saved_rptr: word
}

/// The two words at LBASE. Variables lie below them, and temporaries above.
pub record Frame {
    last_lbase: word
    function: half  // P and FCNO
    pctr: half
}

pub const WORD = size(word)

pub register data, data_words
pub register bottom, frame, top, last_cell
pub register pc

/// The byte address of a word of the data segment. Addresses are 16 bits and wrap, so no
/// program, however wrong, can reach below the segment.
pub inline at(address) = data + (address & 0xFFFF) * WORD
pub inline address_of(place) = (place - data) >> 2

/// The first operand is number 0.
pub inline operand(number) = word[top - number * WORD]

pub inline need_operands(count) {
    if top - count * WORD <= frame { raise MISSING_OPERAND }
}

pub inline need_room() {
    if top >= last_cell { raise STACK_OVERFLOW }
}

pub inline push(descriptor) {
    top += WORD
    word[top] = descriptor
}

/// Refuses indirect words and the undefined value.
pub inline need_value(descriptor) {
    if descriptor.type != ARRAY and not is_scalar(descriptor) { raise UNKNOWN_DESCRIPTOR }
}
