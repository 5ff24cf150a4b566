// The GENSCALAR family: scalar functions of operands of any rank. A is the first operand.

import arrays, descriptors, numbers, state, storage, traps

pub enum {
    IDENTITY, NEGATIVE, FLOOR, CEILING, MAGNITUDE, NOT, TEST_NUMBER, CONVERT
    SUM, DIFFERENCE, PRODUCT, QUOTIENT, LOGICAL_PRODUCT, LOGICAL_SUM, LESS, EQUAL
}

/// The block of a result that is being filled, or 0, and the rover from before it was made.
pub register unfinished, rover_before

inline is_dyadic(opno) = opno >= SUM

inline of_scalars(opno, a, b) -> result {
    match opno {
        IDENTITY => {
            need_number(a)
            return a
        }
        NEGATIVE => return negative(a)
        FLOOR => return floor(a)
        CEILING => return negative(floor(negative(a)))
        MAGNITUDE => {
            need_number(a)
            return a & (NEGATIVE_BIT - 1)
        }
        NOT => return 1 - truth(a)
        TEST_NUMBER => return a.type != CHARACTER
        CONVERT => {
            if a.type == CHARACTER { return a & 0xFF }
            let code = integral(a)
            if not below(code, 0x100) { raise DOMAIN_ERROR }
            return described(CHARACTER, code)
        }
        SUM => if is_natural(a | b) { return natural(a + b) } else { return sum(a, b) }
        DIFFERENCE => if is_natural(a | b) { return small_integer(a - b) } else { return difference(a, b) }
        PRODUCT => if is_natural(a | b) { return natural(a * b) } else { return product(a, b) }
        QUOTIENT => return quotient(a, b)
        LOGICAL_PRODUCT => return truth(a) & truth(b)
        LOGICAL_SUM => return truth(a) | truth(b)
        LESS => if is_natural(a | b) { return a < b } else { return difference(a, b).sign }
        EQUAL => if is_natural(a | b) or a.type == CHARACTER or b.type == CHARACTER {
            return a == b
        } else {
            return difference(a, b) == 0
        }
    }
}

pub inline genscalar(opno) {
    let others = is_dyadic(opno)
    need_operands(1 + others)
    let a, b = operand(0), operand(others)
    if is_natural(a | b) or (is_scalar(a) and (not others or is_scalar(b))) {
        let result = of_scalars(opno, a, b)
        top -= others * WORD
        word[top] = result
    } else {
        genscalar_of_arrays(opno)
    }
}

routine genscalar_of_arrays(opno) {
    let others = is_dyadic(opno)
    let a_rank, a_nelts, aptr = contents(0)
    let b_rank, b_nelts, bptr = contents(others)
    let model = operand(0)
    if a_nelts == 1 and (b_nelts != 1 or b_rank > a_rank) { model = operand(others) }
    if a_nelts != 1 and b_nelts != 1 {
        if a_rank != b_rank { raise RANK_ERROR }
        for axis in -a_rank..0 {
            if word[aptr, axis] != word[bptr, axis] { raise LENGTH_ERROR }
        }
    }
    rover_before = data.rover
    unfinished = new_like(at(model))
    fill_result(opno, unfinished.nelts, aptr, a_nelts != 1, bptr, b_nelts != 1, ravel_of(unfinished))
}

/// Goes on with an instruction that was stopped in the middle of an array.
pub routine resume_genscalar() {
    let opno = data.saved_opno
    if opno > EQUAL { raise BAD_SAVED_OPNO }
    need_operands(1 + is_dyadic(opno))
    data.intrpt = 0
    unfinished, rover_before = at(data.blockptr), data.rover
    let aptr, bptr, rptr = at(data.saved_aptr), at(data.saved_bptr), at(data.saved_rptr)
    fill_result(opno, data.saved_nelts & 0xFFFF, aptr, data.a_moves, bptr, data.b_moves, rptr)
    pc += 1
}

/// A command is heeded only after an element, so that every start makes progress.
routine fill_result(opno, nelts, aptr, a_moves, bptr, b_moves, rptr) {
    match opno {
        each IDENTITY..=EQUAL => while nelts != 0 {
            word[rptr] = of_scalars(opno, word[aptr], word[bptr])
            aptr += a_moves * WORD
            if is_dyadic(opno) { bptr += b_moves * WORD }
            rptr += WORD
            nelts -= 1
            if MAILBOX.ff_sa != 0 { break }
        }
    }
    if nelts != 0 {
        suspend(opno, nelts, aptr, a_moves, bptr, b_moves, rptr)
        raise COMMANDED
    }
    let result = descriptor_of(unfinished)
    unfinished = 0
    replace(1 + is_dyadic(opno), result)
}

routine suspend(opno, nelts, aptr, a_moves, bptr, b_moves, rptr) {
    data.intrpt, data.a_moves, data.b_moves = 1, a_moves, b_moves
    data.saved_opno, data.saved_nelts, data.blockptr = opno, nelts, address_of(unfinished)
    data.saved_aptr, data.saved_bptr, data.saved_rptr = address_of(aptr), address_of(bptr), address_of(rptr)
    unfinished = 0
}

/// For the tests: a vector of three at `address`, which has another reference besides the stack's.
routine pushed_vector(address, first, step) -> ravel {
    let block = at(address)
    block.rank, block.references, block.nelts, word[block.shape] = 1, 2, 3, 3
    for index in 0..3 { word[ravel_of(block), index] = first + index * step }
    push(descriptor_of(block))
    return ravel_of(block)
}

/// Stops 50 60 70 - 1 2 3 after its first element, and goes on with it.
routine resumed_difference(a_moves, b_moves) -> second, third {
    data, data_words, frame, top, pc = 0x4000, 0x1000, 0x6000, 0x6004, 7
    data.iorg, data.rover = 1, 0x77
    let rptr = pushed_vector(0x300, 49, 0)
    unfinished, top = at(0x300), top - WORD
    let bptr, aptr = pushed_vector(0x200, 1, 1), pushed_vector(0x100, 50, 10)
    suspend(DIFFERENCE, 2, aptr + a_moves * WORD, a_moves, bptr + b_moves * WORD, b_moves, rptr + WORD)
    assert data.intrpt == 1 and unfinished == 0
    resume_genscalar()
    assert data.intrpt == 0 and data.iorg == 1 and rover_before == 0x77 and pc == 8
    assert top == 0x6008 and operand(0) == descriptor_of(at(0x300))
    assert word[rptr] == 49 and word[rptr, 3] == 0
    return word[rptr, 1], word[rptr, 2]
}

test "a suspended instruction goes on where it stopped" {
    let second, third = resumed_difference(1, 1)
    assert second == 58 and third == 67
    second, third = resumed_difference(0, 1)
    assert second == 48 and third == 47
    second, third = resumed_difference(1, 0)
    assert second == 59 and third == 69
}

test "a saved operation must be one of the sixteen" raises BAD_SAVED_OPNO {
    data = 0x4000
    data.saved_opno = EQUAL + 1
    resume_genscalar()
}

test "a resumed instruction needs its operands" raises MISSING_OPERAND {
    data, frame, top = 0x4000, 0x6000, 0x6008
    data.saved_opno = SUM
    resume_genscalar()
}
