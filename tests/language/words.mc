// Words written by hand, inside routines.

register calls

routine count_call() { calls += 1 }

routine sum_of_halves(address, count) -> sum {
    let sum, value = 0, 0
    words {
        count = count - 1; if count < 0 jump done
    next:
        value = signed_bits(half[address + (count << 1)], 0..=15)
        sum = sum + value
        count = count - 1; if count >= 0 jump next
    done:
    }
    return sum
}

test "words use locals, and jump to labels" {
    half[0x100], half[0x102], half[0x104] = 7, 0xFFFF, 30
    assert sum_of_halves(0x100, 3) == 36
    assert sum_of_halves(0x100, 0) == 0
}

routine chosen(index) -> result {
    let result = 0
    words {
        if index below 2 dispatch index to first, second
        result = -1; jump done
    first: result = 10; jump done
    second: result = 20
    done:
    }
    return result
}

test "a word dispatches to labels" {
    assert chosen(0) == 10 and chosen(1) == 20 and chosen(2) == -1
}

routine count_if_odd(value) {
    words {
        if bits(value, 0) == 0 return
        call count_call
    }
}

test "a word calls and returns, perhaps on a condition" {
    let kept = five()
    count_if_odd(2)
    count_if_odd(3)
    words {
        if kept == 5 call count_call
        if kept != 5 call count_call
    }
    assert calls == 2 and kept == 5
}

routine five() -> value { return byte[0] + 5 }

test "a word writes, keeps its address and compares, all at once" {
    let at, limit = 0x1FF, 0x203
    words {
    again:
        half[at + 2] = limit; at = at + 2; if at < limit jump again
    }
    assert at == 0x203 and half[0x201] == 0x203 and half[0x203] == 0x203
}

inline spell(words) = words + 1

test "the newer words of the language are still names" {
    let words, machine, jump = 1, 2, 3
    if words { words = spell(machine) }
    words {
        jump = jump + words
    }
    assert jump == 6 and 0o200 == 128
}
