// The order of evaluation, as the manual gives it.

record Link { next: half }
register total

routine bump() -> one {
    total += 10
    return 1
}

test "an update finds its right side before it reads its place" {
    total += bump()
    assert total == 11
    total = total + bump()
    assert total == 12
}

test "each place is found after the one before has been assigned" {
    let link = 0x100
    link, link.next = 0x200, 7
    assert half[0x200] == 7 and half[0x100] == 0
}
