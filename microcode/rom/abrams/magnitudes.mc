// How large the elements of an array can be. Arithmetic on small enough numbers cannot overflow.
//
// A width of n means that every magnitude is below 2 to the power n.

import descriptors, lib/base

/// What `width_of_elements` gives when it has no bound. No arithmetic is safe on it.
pub const ANY_WIDTH = 1000

pub routine width_of(kind, number) -> width {
    if kind == REAL { return max(4 * ((number.magnitude >> 56) - 64), 1) }
    return max(64 - leading_zeros(absolute(number)), 1)
}

/// Notes that elements of `width`, which may be UNMEASURED, have been stored among the others.
pub routine widen(array, width) {
    let values = array.values
    if width == UNMEASURED or values.width != UNMEASURED and width > values.width { values.width = width }
}

/// An array that has not been measured is read through, if it has no more than `most` elements.
pub routine width_of_elements(array, most) -> width {
    if array.kind == CHARACTER { return 8 }
    if is_j_vector(array) {
        let reach = absolute(array.first)
        for axis in array.axes..end_of_axes(array) by size(Axis) { reach += absolute(axis.step) * axis.extent }
        return width_of(INTEGER, reach)
    }
    let values = array.values
    if values.width == UNMEASURED {
        if not array.is_whole or array.count > most { return ANY_WIDTH }
        values.width = width_of(array.kind, largest_in(array))
    }
    return values.width
}

routine largest_in(array) -> largest {
    let largest, kind = 0, array.kind
    match kind {
        each INTEGER, REAL => for place in array.first..end_of(array) by element_bytes(kind) {
            let element = load(kind, place)
            tally fetch
            if kind == REAL { largest = max(largest, element.magnitude) } else { largest |= absolute(element) }
        }
    }
    return largest
}

test "a width bounds a magnitude" {
    assert width_of(INTEGER, -255) == 8 and width_of(INTEGER, 256) == 9
    assert width_of(REAL, real_of(-255)) == 8 and width_of(REAL, real_of(256)) == 12
}
