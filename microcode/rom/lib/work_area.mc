// The library's fixed places in low memory. A ROM's own start at LIBRARY_END.

import lib/cells, lib/errors

/// One axis of a walk through two arrays at once. Steps are in bytes.
pub record Walk {
    length: int
    position: int
    to_step: int
    from_step: int
}

/// A primitive makes at most one temporary for each axis, and a few more.
const MOST_TEMPORARIES = MOST_AXES + 16

/// How many sizes of block storage keeps apart, for short arrays.
pub const SHORT_SIZES = 32

pub record Library {
    interrupt: long  // set by the host
    free_lists: area(32 * size(address))
    temporaries: area(MOST_TEMPORARIES * size(address))
    new_extents: area(MOST_AXES * size(int))
    subscripts: area(MOST_AXES * size(address))
    walks: area(MOST_AXES * size(Walk))
    digits: area(20)
    lone_column: area(8)
    short_lists: area(SHORT_SIZES * size(address))
}

/// Nothing lives at address 0, which means "none".
pub const LIBRARY = 16
pub const LIBRARY_END = LIBRARY + size(Library)

/// For the places where an error may be raised and which every endless computation must pass.
pub inline heed_interrupt() {
    if LIBRARY.interrupt != 0 { raise INTERRUPTED }
}
