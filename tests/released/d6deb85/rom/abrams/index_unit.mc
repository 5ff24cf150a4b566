// The index unit (section IV.E.1), which finds the elements that the E-machine fetches.
//
// The storage mapping function is worked out in full only when a row starts. From there each
// fetch steps its own address.

import descriptors, registers

/// The level of IS that bit 0 of a mask stands for. Inside a subscripted segment it is the first
/// of a pseudo-iteration stack.
pub register environment

pub inline begin_iteration(counter, limit) {
    is += size(Level)
    is.counter = counter
    is.limit = limit
}

/// Points each leaf from `entry` up to `end` at the element that IS chooses, ready to follow the
/// top counter in `direction`. Inner reductions and subscripted segments bind their own.
pub routine bind(entry, end, direction) {
    while entry != end {
        if is_leaf(entry) {
            let array, mask, level = entry.array, entry.aux, environment - size(Level)
            let place, axis, step = array.first, array.axes, 0
            loop {
                level += size(Level)
                if mask & 1 == 1 {
                    step = axis.step
                    place += step * level.counter
                    axis += size(Axis)
                }
                mask >>= 1
                if mask == 0 { break }
            }
            entry.place = place
            entry.stride = (level == is) * step * direction
        } else if entry.op == E_RED or entry.op == E_SG {
            entry += entry.link
        }
        entry += size(Entry)
    }
}
