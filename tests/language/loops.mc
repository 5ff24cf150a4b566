// Loops at the ends of the numbers, and `each` on a register.

const LEAST = 1 << 63
const GREATEST = LEAST - 1

routine passes_downward(first, limit) -> count {
    let count = 0
    for _ in reverse first..limit {
        count += 1
        assert count < 10
    }
    return count
}

test "reverse stops at the least number, and never starts from it" {
    assert passes_downward(LEAST, LEAST + 3) == 3
    assert passes_downward(0, LEAST) == 0
    assert passes_downward(LEAST, LEAST) == 0
    assert passes_downward(GREATEST - 2, GREATEST) == 2
    assert passes_downward(5, 2) == 0
}

test "reverse does the same from a constant start" {
    long[0], long[8] = LEAST, GREATEST
    for _ in reverse 0..long[0] { assert 0 }
    for _ in reverse 1..long[0] { assert 0 }
    let count = 0
    for _ in reverse LEAST..LEAST + 2 {
        count += 1
        assert count < 10
    }
    assert count == 2
    for top in reverse 0..long[8] {
        assert top == GREATEST - 1
        return
    }
    assert 0
}

routine passes_skipping(first, limit) -> count {
    let count = 0
    for at in reverse first..limit {
        count += 1
        assert count < 10
        at -= 1
    }
    return count
}

test "the body of a reverse loop may move its counter" {
    assert passes_skipping(0, 5) == 3
    assert passes_skipping(LEAST, LEAST + 4) == 2
}

register width

routine widen() { double_width() }
routine double_width() { width *= 2 }
inline widen_here() { width *= 2 }

test "a register is known in an each arm until a callee changes it" {
    width = 8
    match width {
        each 8, 16 => {
            assert signed(0xFF, width) == -1
            widen()
            assert width == 16
        }
    }
    match width {
        each 8, 16 => {
            widen_here()
            assert width == 32
        }
    }
}

test "a loop in an each arm sees what its last pass changed" {
    width = 1
    let sum = 0
    match width {
        each 1, 2 => for _ in 0..3 {
            sum += width
            widen()
        }
    }
    assert sum == 7
}
