// The microcode language, as its manual describes it.

type int = signed 4
enum { RED, GREEN, BLUE = 7, VIOLET }
table SQUARES = [0, 1, 4, 9]
table SPARSE[8] = [2..=4: 7, 9, 0: 1]
bits Date { day: 0..=4, month: 5..=8, offset: signed 9..=12 }
record Node {
    before: half
    origin
    flags: byte { is_leaf: 0, colour: 1..=4 }
    weight: int
    rest: area
}

test "an enum counts on from the last value given" {
    assert GREEN == 1 and VIOLET == 8
}

test "tables are read at run time and at assembly time" {
    let sum = 0
    for index in 0..size(SPARSE) { sum = sum * 10 + SPARSE[index] }
    assert sum == 10777900
    assert SQUARES[3] == 9
}

test "fields lie around the origin" {
    let node = 0x100
    node.before, node.weight = 0xABCD, -2
    assert half[0xFE] == 0xABCD and word[0x101] == 0xFFFF_FFFE
    assert node.weight == -2
    assert node.rest == 0x105 and Node.before == -2 and size(Node) == 7
}

test "writing a bit field leaves its neighbours" {
    let node = 0x100
    node.flags = 0xFF
    node.colour = 0b0101
    assert node.flags == 0b1110_1011
    let date = 0
    date.month, date.offset, date.day = 12, -3, 31
    assert date.offset == -3 and date.month == 12 and date.day == 31
}

routine divide(a, b) -> quotient, remainder {
    return a / b, a % b
}

test "a call stands for all its results" {
    let quotient, remainder = divide(divide(47, 10))
    assert quotient == 0 and remainder == 4
}

test "loops count up, down and by steps" {
    let digits = 0
    for n in reverse 1..4 { digits = digits * 10 + n }
    for n in 1..9 by 2 {
        if n == 3 { continue }
        if n == 7 { break }
        digits = digits * 10 + n
    }
    assert digits == 32115
}

inline twice(function, x) = function(function(x))
inline square(x) = x * x

test "an inline routine takes routines, and folds" {
    assert SQUARES[twice(square, 1) + 2] == 9
}

routine classify(n) -> class {
    match n {
        each 0..=3 => return SQUARES[n]
        100, 200 => return -1
        else => return -2
    }
}

test "match dispatches, and each arm knows its value" {
    assert classify(3) == 9 and classify(200) == -1
    assert classify(-1) == -2 and classify(50) == -2 and classify(201) == -2
}

test "a string is its length and then its characters" {
    assert constant["hi"] == 2 and constant["hi" + 2] == 'i'
}

test "wide multiplication and division are unsigned" {
    assert high_product(-1, -1) == -2
    assert high_quotient(1, 2) == 1 << 63
    assert leading_zeros(0) == 64
}

test "raise leaves at once" raises BLUE {
    raise BLUE
}
