// The ports that join an APL machine to its host. A number travels as four bytes, high first.

pub enum {
    COMMAND_PORT   // in: what the host wants done
    PRINTER_PORT   // out: what the job prints
    KEYBOARD_PORT  // in: for ⎕ and ⍞, a line's length and then its characters
    CLOCK_PORT     // in: year, month, day, hour, minute, second, millisecond
    REPORT_PORT    // out: what the machine tells the host
}

/// Sent as the length of a line when there are no more.
pub const NO_MORE_LINES = 0xFFFF_FFFF

pub routine receive_number(from) -> number {
    let number = 0
    for _ in 0..4 {
        number = port[from] + (number << 8)
    }
    return number
}

pub routine report_number(number) {
    port[REPORT_PORT] = number >> 24
    port[REPORT_PORT] = number >> 16
    port[REPORT_PORT] = number >> 8
    port[REPORT_PORT] = number
}
