// Array block storage (section 3.4): MAKE and FREE, as appendix III gives them.

import state, traps

/// The first two words of a block. A free one repeats its size in its last word.
pub record Block {
    tags: byte { thisfree: 7, prevfree: 6, of_characters: 5, slop: 0..=1 }
    rank: byte
    words: half   // SIZE: the block's length
    links: area
    next: half
    last: half
}

const MAXSLOP = 2
const THISFREE = 0x80
const PREVFREE = 0x40

/// For --stats; the processor itself needs neither.
pub register words_in_use, peak_bytes

pub inline note_peak() {
    peak_bytes = max(peak_bytes, top - bottom + words_in_use * WORD)
}

inline unlink(block) {
    at(block.last).next = block.next
    at(block.next).last = block.last
}

inline write_end_tag(p) {
    at(p + at(p).words - 1).words = at(p).words
}

/// The address of a new reserved block of `n` words.
pub routine make(n) -> p {
    let p = data.rover
    while at(p).words < n {
        p = at(p).next
        if p == data.rover { raise STORAGE_OVERFLOW }
    }
    let block = at(p)
    let spare = block.words - n
    at(p + block.words).prevfree = 0
    data.rover = block.next
    if spare <= MAXSLOP {
        unlink(block)
        block.tags = spare
    } else {
        block.words = spare
        write_end_tag(p)
        p += spare
        block = at(p)
        block.tags = PREVFREE
    }
    block.words = n
    words_in_use += n
    note_peak()
    return p & 0xFFFF
}

pub routine free(p) {
    let block = at(p)
    words_in_use -= block.words
    let words = block.words + block.slop
    let following = at(p + words)
    if following.thisfree { words += following.words } else { following.prevfree = 1 }
    if block.prevfree {
        if following.thisfree { unlink(following) }
        p -= at(p - 1).words
        at(p).words += words
        data.rover = p
    } else {
        if following.thisfree {
            word[block.links] = word[following.links]
            data.rover = p
        } else {
            block.next = at(data.rover).next
            block.last = data.rover
        }
        at(block.last).next = p
        at(block.next).last = p
        block.tags = THISFREE
        block.words = words
    }
    write_end_tag(p)
}

/// Takes back the latest MAKE, leaving even the ring's order and the rover as they were.
pub routine unmake(p, old_rover) {
    data.rover = at(data.rover).last
    free(p)
    data.rover = old_rover
}

test "the peak counts the stack and the blocks in use" {
    data, bottom, top = 0x4000, 0x6000, 0x6000 + 5 * WORD
    let ring = at(0x100)
    ring.tags, ring.words, ring.next, ring.last, data.rover = THISFREE, 100, 0x100, 0x100, 0x100
    make(10)
    free(make(20))
    make(7)
    assert words_in_use == 17
    assert peak_bytes == (5 + 30) * WORD
}
