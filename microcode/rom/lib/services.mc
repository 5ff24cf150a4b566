// Asking the host for what a machine cannot know: source text, files and times.
//
// The request is a function's number and two arrays. An array is its kind, rank, extents and
// bytes of elements as numbers, and then those bytes. The answer is an array, or a kind of 0.

import lib/base, lib/input, lib/ports

/// Not a function: asks for text with APL's glyphs in place of their look-alikes, which only the host knows.
pub const RESPELL = 0xFF
/// Nor these: they ask for what the printer's line has so far, and whether a function is locked.
pub enum { OPEN_LINE = 0x100, IS_LOCKED }
/// In place of a kind, for the error that ⎕ES gives.
pub const SIGNAL_ANSWER = 0xFF

pub routine ask_host(function, a, b) -> answer {
    send_number(SERVICE_PORT, function)
    send_array(a)
    send_array(b)
    return receive_answer()
}

pub inline receive_answer() -> answer {
    let kind = receive_number(SERVICE_PORT)
    if kind == 0 { raise REFUSED }
    if kind == SIGNAL_ANSWER { raise SIGNALLED }
    start_shape()
    for _ in 0..receive_number(SERVICE_PORT) { add_extent(receive_number(SERVICE_PORT)) }
    return receive_elements(SERVICE_PORT, kind, receive_number(SERVICE_PORT))
}

routine send_array(array) {
    send_number(SERVICE_PORT, kind(array))
    send_number(SERVICE_PORT, rank(array))
    for axis in 0..rank(array) { send_number(SERVICE_PORT, extent(array, axis)) }
    send_number(SERVICE_PORT, end_of(array) - elements(array))
    for place in elements(array)..end_of(array) { port[SERVICE_PORT] = byte[place] }
}
