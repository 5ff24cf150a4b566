// Procedure segments (section 4), and the instructions that transfer control.

import arrays, descriptors, numbers, state, storage, traps

pub record Function {
    traits: half { calltrace: 15, rtntrace: 14, has_result: 13, nargs: 0..=12 }
    nlines: half
    nlocals: half
    ncode: half
    code: area
}

bits Callee { fcno: 0..=10, is_alternate: 11, descriptor: 0..=11, arguments: 12..=15 }

/// The current function's block, and the end of its segment.
pub register function_block, segment_end

/// FCNCTRC and FCNRTRC, which cannot change while the processor runs.
pub register traces_calls, traces_returns

/// Finds a function through the directory. An entry has the block's length, then its address;
/// entry 0 is for the directory itself.
pub routine locate(function) -> block, end {
    let segment = word[MAILBOX.procedure_segments, function.is_alternate]
    let base, length, number = segment.base * WORD, segment.length, function.fcno
    let address = word[base, number] & 0xFFFF
    if number >= half[base] or address + size(Function) / WORD > length { raise BAD_PROCEDURE_ADDRESS }
    return base + address * WORD, base + length * WORD
}

pub inline go() {
    let place = function_block + half[pc + 1]
    if place >= segment_end { raise BAD_PROCEDURE_ADDRESS }
    pc = place
}

pub inline go_if(wanted) {
    let condition = truth(only_element())
    if condition == wanted { go() } else { pc += 3 }
    release(word[top])
    top -= WORD
}

pub routine branch() {
    need_operands(1)
    let rank, nelts, first = contents(0)
    if rank > 1 { raise RANK_ERROR }
    if nelts == 0 {
        pc += 1
    } else {
        let line = integral(word[first])
        if not below(line - 1, function_block.nlines) { return return_from_function() }
        let entry = function_block.code + function_block.ncode * WORD + (line - 1) * size(half)
        let place = function_block + half[entry]
        if max(entry, place) >= segment_end { raise BAD_PROCEDURE_ADDRESS }
        pc = place
    }
    release(word[top])
    top -= WORD
}

pub inline call() {
    let callee = half[pc + 1]
    need_operands(callee.arguments)
    let block, end = locate(callee)
    let first_local = top + WORD
    let new_frame = first_local + block.nlocals * WORD
    if new_frame >= last_cell { raise STACK_OVERFLOW }
    for cell in first_local..new_frame by WORD { word[cell] = UNDEFINED_VALUE }
    frame.pctr = pc + 3 - function_block
    new_frame.last_lbase = (frame - bottom) >> 2
    new_frame.function = callee.descriptor
    frame, top = new_frame, new_frame + WORD
    function_block, segment_end, pc = block, end, block.code
    note_peak()
    if block.calltrace & traces_calls { raise CALL_TRACED }
}

/// Whatever the frame holds, other than its result, is released.
pub routine return_from_function() {
    if function_block.rtntrace & traces_returns { raise RETURN_TRACED }
    let caller = bottom + frame.last_lbase * WORD
    if caller >= frame { raise RETURN_FROM_BOTTOM }
    let gives_result = function_block.has_result
    let first = frame - (function_block.nargs + function_block.nlocals) * WORD
    let result_cell = frame - gives_result * WORD
    if first < caller + size(Frame) or result_cell < first { raise BAD_STACK_ADDRESS }
    let result = word[result_cell]
    if gives_result and result.type == UNDEFINED { raise VALUE_ERROR }
    function_block, segment_end = locate(caller.function)

    for cell in first..result_cell by WORD { release(word[cell]) }
    for cell in frame + size(Frame)..top + WORD by WORD { release(word[cell]) }
    frame, top = caller, first - WORD
    if gives_result { push(result) }
    pc = function_block + caller.pctr
}
