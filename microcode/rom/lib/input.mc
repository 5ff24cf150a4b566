// Reading a line from the host.

import lib/base, lib/ports, lib/printer, lib/work_area

/// What is left of an array that had no room, and where it waits.
register unread, unread_port

pub routine receive_line(from) -> characters {
    let length = receive_number(from)
    if length == NO_MORE_LINES { raise INPUT_ENDED }
    start_shape()
    add_extent(length)
    return receive_elements(from, CHARACTER, length)
}

/// An array of the shape being described, whose elements are the next `bytes` from a port.
pub routine receive_elements(from, kind, bytes) -> array {
    unread, unread_port = bytes, from
    let array = make_shaped(kind)
    unread = 0
    // Code and input come from outside, and are no result of an operator.
    if count(array) != 1 { tally_space(-count(array)) }
    for place in elements(array)..end_of(array) { byte[place] = port[from] }
    return array
}

/// A typed line ends the printer's line too.
pub routine receive_typed_line() -> characters {
    line_length = 0
    return receive_line(KEYBOARD_PORT)
}

/// After an error: forgets any interrupt, and passes over what was being received.
pub routine clear_input() {
    LIBRARY.interrupt = 0
    while unread != 0 {
        let _ = port[unread_port]
        unread -= 1
    }
}
