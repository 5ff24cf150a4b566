// Reading a line from the host.

import lib/base, lib/ports, lib/printer

/// What is left of a line that had no room, and where it waits.
register unread, unread_port

pub routine receive_line(from) -> characters {
    let length = receive_number(from)
    if length == NO_MORE_LINES { raise INPUT_ENDED }
    unread, unread_port = length, from
    let characters = make_vector(CHARACTER, length)
    unread = 0
    for place in elements(characters)..end_of(characters) { byte[place] = port[from] }
    return characters
}

/// A typed line ends the printer's line too.
pub routine receive_typed_line() -> characters {
    line_length = 0
    return receive_line(KEYBOARD_PORT)
}

/// After an error, so that the rest of a line is not taken for what follows it.
pub routine skip_unread() {
    while unread != 0 {
        let _ = port[unread_port]
        unread -= 1
    }
}
