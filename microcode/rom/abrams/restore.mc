// Loading a workspace, in no more room than it had when it was saved. A variable gets back its
// J-vector, or its own shape for values that others share, and no code is needed to assign it.

import compact, descriptors, immediate, lib/base, lib/compiled, lib/ports, lib/services, locations, names, registers

// Two more commands from the host. The number of a name follows each.
/// Then come the name whose values it shares, or NEVER_MET; a J-vector's first element and step;
/// the rank; and the extents.
pub const DESCRIBE_NAME = ERASE_NAME + 1
/// Its value waits as the answer to a service would.
pub const RECEIVE_NAME = ERASE_NAME + 2

pub routine receive_name() {
    let name = receive_number(COMMAND_PORT)
    forbid_restart()
    restore(name, receive_answer())
}

routine restore(name, array) {
    names = max(names, name + 1)
    class_changes += 1  // it may be a trace or stop vector
    if array.rank == 0 { rebind(named(name), array.kind, 0, load(array.kind, array.first)) } else { bind_array(named(name), array) }
    drop_temporaries()
    restarts = 0
}

pub routine describe_name() {
    let name = receive_number(COMMAND_PORT)
    let owner = receive_number(COMMAND_PORT)
    let first = receive_number(COMMAND_PORT)
    let step = receive_number(COMMAND_PORT)
    start_shape()
    for _ in 0..receive_number(COMMAND_PORT) { add_extent(receive_number(COMMAND_PORT)) }
    forbid_restart()
    if owner == NEVER_MET { return restore(name, temporary(new_j_vector(new_extent(0), first, step))) }
    let shared = named(owner).descriptor
    restore(name, described_anew(shared, element_bytes(shared.kind)))
}
