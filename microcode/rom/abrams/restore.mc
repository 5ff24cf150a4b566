// Gives a loaded variable back its J-vector, or its selection from values that others share, so
// that a workspace needs no more room than it did when it was saved.

import compact, descriptors, lib/base, lib/compiled, lib/ports, lib/storage, lib/work_area, names, registers

/// One more command from the host. Numbers follow it: the name; the name of the vector to choose
/// from, or NEVER_MET for a J-vector; the first place; the rank; and each axis's extent and step.
pub const SELECT_NAME = ERASE_NAME + 1

inline received(axis) = LIBRARY.walks + axis * size(Walk)

/// All of the command is read first, so that a lack of room leaves none of it in the port.
pub routine select_name() {
    let name = receive_number(COMMAND_PORT)
    let owner = receive_number(COMMAND_PORT)
    let first = (receive_number(COMMAND_PORT) << 32) >> 32
    let rank, count = receive_number(COMMAND_PORT), 1
    for axis in 0..rank {
        received(axis).length = receive_number(COMMAND_PORT)
        received(axis).from_step = receive_number(COMMAND_PORT)
        count *= received(axis).length
    }
    forbid_restart()
    let array = temporary(new_descriptor(INTEGER, rank, count))
    let unit = 1
    array.first = 0
    if owner != NEVER_MET {
        let vector = named(owner).descriptor
        share_values(array, vector)
        array.kind = vector.kind
        unit = vector.axes.step
    }
    array.first += first * unit
    for axis in 0..rank {
        axis_of(array, axis).extent = received(axis).length
        axis_of(array, axis).step = received(axis).from_step * unit
    }
    names = max(names, name + 1)
    bind_array(named(name), array)
    drop_temporaries()
    restarts = 0
}
