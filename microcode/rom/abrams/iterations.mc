// The E-machine's part of the main cycle (figure 2): its segments on LS, and their iterations on IS.

import descriptors, lib/cells, lib/errors, lib/storage, lib/work_area, registers

/// The entry being executed, or 0 while the D-machine runs; and the end of its segment.
pub register qp, segment_end
/// The top of LS, counting the E-machine's segments.
pub register activation
/// The CH bits: bit n is set if iteration n has changed since the running segment last ran. It is
/// negative unless the innermost iteration has stepped alone, and -1 stands for the thesis's NEWIT.
pub register changes
/// Set while a variable is being changed where it lies, which an interrupt must not leave half done.
pub register is_storing_in_place

/// Starts the outermost nest of iterations, over the axes of `shape`.
pub routine begin_nest(shape) {
    is = is_base
    for axis in 0..shape.rank { begin_iteration(0, axis_of(shape, axis).extent - 1, 1, 1 << axis, axis == 0) }
}

pub inline end_nest() {
    is = is_base
}

pub inline begin_iteration(first, last, increment, bit, is_outermost) {
    is += size(Level)
    is.counter = first
    is.most = first + last
    is.last = last
    is.increment = increment
    is.bit = bit
    is.is_marked = is_outermost
}

/// Pushes LS for the entry at `qp`, which is resumed when the segment ends.
pub inline activate_segment(first, end, is_repeated) {
    activation += size(Activation)
    activation.activator = qp
    activation.segment_start = first
    activation.is_repeated = is_repeated
    activation.segment_limit = end
    activation.outer_changes = changes
    qp, segment_end = first - size(Entry), end
}

/// Pops LS, and goes back to the entry that started the segment.
pub inline deactivate_segment() {
    qp, changes = activation.activator, activation.outer_changes
    activation -= size(Activation)
    segment_end = activation.segment_limit
}

/// STEPIS: steps the top nest of iterations, and says whether there is another turn.
pub inline step_iterations() -> has_more {
    if LIBRARY.interrupt != 0 and not is_storing_in_place { raise INTERRUPTED }
    let counter = is.counter
    if counter == is.last { return carry() }
    is.counter = counter + is.increment
    changes = is.bit
    return 1
}

/// Only the outermost nest has more than one iteration, and those all count up.
routine carry() -> has_more {
    let level = is
    while not level.is_marked {
        level.counter = 0
        level -= size(Level)
        if level.counter != level.last {
            level.counter += 1
            changes = -level.bit
            return 1
        }
    }
    is = level - size(Level)
    return 0
}

test "a nest has one iteration for each axis, which knows its last index" {
    start_storage(0x4000, 0x8000)
    let matrix = new_descriptor(INTEGER, 2, 12)
    axis_of(matrix, 0).extent, axis_of(matrix, 1).extent = 3, 4
    is_base = 0x9000
    begin_nest(matrix)
    let outer = is - size(Level)
    assert outer.most == 2 and outer.last == 2 and outer.bit == 1 and outer.is_marked == 1
    assert is.most == 3 and is.last == 3 and is.bit == 2 and is.is_marked == 0
}
