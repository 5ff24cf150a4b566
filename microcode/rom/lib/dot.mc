// The common inner products, with both functions in one loop and the result in a register.

import lib/base, lib/elements, lib/work_area

/// Whether `dot` does this pair of functions on this kind.
pub inline is_fused(reducer, combiner, kind) -> truth {
    if reducer == PLUS and combiner == TIMES { return 1 }
    if kind == REAL { return 0 }
    if reducer == PLUS or reducer == AND { return combiner == EQUAL }
    return (reducer == MINIMUM and combiner == PLUS) or (reducer == OR and combiner == AND)
}

/// Sets the element at `to` from `length` elements in a row at `left`, and as many `step` bytes apart
/// at `right`. It gives up, and says so, when a result does not fit an integer.
pub routine dot(reducer, combiner, kind, to, left, right, step, length) -> fits {
    heed_interrupt()
    tally_fetches(2 * length)
    tally_operations(2 * length - 1)
    tally store
    if kind == REAL {
        long[to] = real_dot(left, right, step, length)
        return 1
    }
    match reducer {
        PLUS => {
            if combiner == TIMES { return integer_dot(PLUS, TIMES, 0, to, left, right, step, length) }
            return integer_dot(PLUS, EQUAL, 0, to, left, right, step, length)
        }
        MINIMUM => return integer_dot(MINIMUM, PLUS, 2 * LARGEST_INTEGER, to, left, right, step, length)
        AND => return integer_dot(AND, EQUAL, 1, to, left, right, step, length)
        OR => return integer_dot(OR, AND, 0, to, left, right, step, length)
    }
}

inline integer_dot(reducer, combiner, identity, to, left, right, step, length) -> fits {
    let result = identity
    for place in left..left + length * size(int) by size(int) {
        result = of_integers(reducer, of_integers(combiner, int[place], int[right]), result)
        if combiner == TIMES and not fits_integer(result) { return 0 }
        right += step
    }
    int[to] = result
    return fits_integer(result)
}

/// With fewer terms than this, the usual arithmetic is as quick.
const MANY_TERMS = 8
/// From this power of 2, a single term may have been too large.
const NEAR_OVERFLOW = 4 * 63 - 64

inline real_dot(left, right, step, length) -> sum {
    if length >= MANY_TERMS {
        let sum, power = unrounded_dot(left, right, step, length)
        // If the terms have cancelled, too few bits are left, and their order may matter.
        if absolute(sum) >= (1 << 53) and power < NEAR_OVERFLOW { return scaled_real(sign_of(sum), absolute(sum), power) }
    }
    let sum = 0
    for index in reverse 0..length {
        sum = real_add(real_multiply(long[left, index], long[right + index * step]), sum)
    }
    return sum
}

/// The sum is kept in 62 bits and a sign, and is shifted down whenever a term or a carry needs the room.
inline unrounded_dot(left, right, step, length) -> sum, power {
    let sum, scale = 0, 0
    for place in left..left + length * size(long) by size(long) {
        let x, y = long[place], long[right]
        right += step
        let shift = scale - ((x.exponent + y.exponent) << 2)
        if shift < 2 {
            sum >>= 2 - shift
            scale += 2 - shift
            shift = 2
        }
        let sign = (x ^ y) >> 63
        sum += ((high_product(x << 8, y << 8) >>> shift) ^ sign) - sign
        if sum + (1 << 62) < 0 {
            sum >>= 1
            scale += 1
        }
    }
    return sum, scale + 2 * binary_power(0) + 48
}

const LEFT = 0x4000
const RIGHT = 0x5000
const RESULT = 0x6000

/// The dot product of `length` terms: first, first × ratio, … times 1, 2, …, which are two cells apart.
inline dot_of_progression(first, ratio, length) -> sum {
    for index in 0..length {
        long[LEFT, index], long[RIGHT, 2 * index] = real_of(first), real_of(index + 1)
        first *= ratio
    }
    assert dot(PLUS, TIMES, REAL, RESULT, LEFT, RIGHT, 2 * size(long), length)
    return long[RESULT]
}

test "a long real product makes room for growing terms, of either sign" {
    assert dot_of_progression(1, 16, 9) == real_of(0x9_8765_4321)
    assert dot_of_progression(-1, 16, 9) == real_of(-0x9_8765_4321)
    assert dot_of_progression(1, -2, 10) == real_of(-3527)
}

test "a long real product makes room for carries" {
    assert dot_of_progression(15, 1, 200) == real_of(15 * 20_100)
    assert dot_of_progression(-15, 1, 200) == real_of(-15 * 20_100)
}

test "terms that cancel leave an exact zero" {
    for index in 0..MANY_TERMS { long[LEFT, index], long[RIGHT, index] = PI, real_of(1 - 2 * (index & 1)) }
    assert dot(PLUS, TIMES, REAL, RESULT, LEFT, RIGHT, size(long), MANY_TERMS)
    assert long[RESULT] == 0
}

/// Of the rows 1 0 1 and 0 0 `last`.
inline dot_of_truths(reducer, combiner, last) -> result {
    int[LEFT, 0], int[LEFT, 1], int[LEFT, 2], int[RIGHT, 2] = 1, 0, 1, last
    assert dot(reducer, combiner, INTEGER, RESULT, LEFT, RIGHT, size(int), 3)
    return int[RESULT]
}

test "each fused product of integers" {
    assert dot_of_truths(PLUS, TIMES, 7) == 7
    assert dot_of_truths(PLUS, EQUAL, 1) == 2 and dot_of_truths(PLUS, EQUAL, 0) == 1
    assert dot_of_truths(MINIMUM, PLUS, -5) == -4 and dot_of_truths(MINIMUM, PLUS, 5) == 0
    assert dot_of_truths(AND, EQUAL, 1) == 0
    assert dot_of_truths(OR, AND, 1) == 1 and dot_of_truths(OR, AND, 0) == 0
}

test "∨.∧ refuses other numbers" raises NEEDS_TRUTH_VALUES {
    dot_of_truths(OR, AND, 2)
}

test "an integer product that does not fit says so" {
    int[LEFT], int[RIGHT] = LARGEST_INTEGER, 2
    assert not dot(PLUS, TIMES, INTEGER, RESULT, LEFT, RIGHT, size(int), 1)
    assert not dot(MINIMUM, PLUS, INTEGER, RESULT, LEFT, RIGHT, size(int), 1)
}

test "rows that agree everywhere match" {
    for index in 0..3 { int[LEFT, index], int[RIGHT, index] = index + 5, index + 5 }
    assert dot(AND, EQUAL, INTEGER, RESULT, LEFT, RIGHT, size(int), 3) and int[RESULT] == 1
    assert dot(MINIMUM, PLUS, INTEGER, RESULT, LEFT, RIGHT, size(int), 3) and int[RESULT] == 10
}

test "a product heeds an interrupt" raises INTERRUPTED {
    LIBRARY.interrupt = 1
    dot(PLUS, TIMES, INTEGER, RESULT, LEFT, RIGHT, size(int), 1)
}
