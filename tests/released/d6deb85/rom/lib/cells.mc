// The sizes of things in memory, and the three kinds of array element.

/// 2 for a workspace of up to 64K, 4 for a larger one.
pub parameter ADDRESS_BYTES = 4

/// An address, or a count of things in memory.
pub type address = unsigned ADDRESS_BYTES
pub type int = signed 4

pub const LARGEST_INTEGER = 0x7FFF_FFFF
pub const MOST_AXES = 32

pub enum { INTEGER = 1, REAL = 2, CHARACTER = 4 }

table ELEMENT_BYTES[CHARACTER + 1] = [INTEGER: 4, REAL: 8, CHARACTER: 1]

pub inline element_bytes(kind) = ELEMENT_BYTES[kind]

pub inline fits_integer(number) = signed(number, 32) == number

pub inline absolute(number) = max(number, -number)

/// The element at `place`. With a constant `kind` this is one word, as is `store`.
pub inline load(kind, place) -> element {
    match kind {
        INTEGER => return int[place]
        REAL => return long[place]
        CHARACTER => return byte[place]
    }
}

pub inline store(kind, place, element) {
    match kind {
        INTEGER => int[place] = element
        REAL => long[place] = element
        CHARACTER => byte[place] = element
    }
}
