// Loads and stores. RISC-V puts the low byte first and the engine the high one, so they go by bytes.

import formats, state

pub register bad_address

/// The address of `length` bytes. A program cannot reach its registers, which lie above the rest.
pub inline checked(address, length) -> start {
    let start = unsigned(address)
    if start + length > file {
        bad_address = start
        raise BAD_ADDRESS
    }
    return start
}

inline half_at(start) = byte[start] | (byte[start + 1] << 8)
pub inline word_at(start) = half_at(start) | (byte[start + 2] << 16) | (byte[start + 3] << 24)

pub inline fetch() = word_at(checked(pc, 4))

pub routine load(width, address) -> value {
    tally load
    match width {
        BYTE => return signed(byte[checked(address, 1)], 8)
        HALF => return signed(half_at(checked(address, 2)), 16)
        WORD => return word_at(checked(address, 4))
        UNSIGNED_BYTE => return byte[checked(address, 1)]
        UNSIGNED_HALF => return half_at(checked(address, 2))
        else => raise ILLEGAL
    }
}

pub routine store(width, address, value) {
    tally store
    if width > WORD { raise ILLEGAL }
    let start = checked(address, 1 << width)
    for at in start..start + (1 << width) {
        byte[at] = value
        value >>= 8
    }
}

test "the low byte comes first" {
    file = 0x1000
    store(WORD, 0x100, 0x8899_AABB)
    assert byte[0x100] == 0xBB
    assert load(WORD, 0x100) == 0x8899_AABB
    assert load(HALF, 0x102) == -0x7767
    assert load(UNSIGNED_HALF, 0x102) == 0x8899
    assert load(BYTE, 0x101) == -0x56
    assert load(UNSIGNED_BYTE, 0x101) == 0xAA
}

test "a store cannot reach the registers" raises BAD_ADDRESS {
    file = 0x1000
    store(HALF, 0xFFF, 0)
}
