// As much of Linux as a freestanding program needs: a stack, and read, write and exit.

import memory, state

// The ports that the host serves, for input and for output.
enum { INPUT = 1, ENTRY, MEMORY_SIZE, READY }
enum { OUTPUT = 1, ERRORS }

enum { READ = 63, WRITE, EXIT = 93, EXIT_GROUP }
enum { EBADF = 9, ENOSYS = 38 }

/// Puts the registers at the top of memory, and the stack under them.
pub routine start_process() -> entry {
    file = (number_from(MEMORY_SIZE) - size(NAMES) * size(int)) & ~15
    // The zeros above the stack say that there are no arguments and no environment.
    set(SP, file - 32)
    return number_from(ENTRY)
}

routine number_from(source) -> number {
    let number = 0
    for _ in 0..8 { number = (number << 8) | port[source] }
    return number
}

pub routine system_call() {
    match x(A7) {
        READ => set(A0, read(x(A0), x(A1), unsigned(x(A2))))
        WRITE => set(A0, write(x(A0), x(A1), unsigned(x(A2))))
        EXIT, EXIT_GROUP => halt x(A0) & 0xFF
        else => set(A0, -ENOSYS)
    }
}

/// It waits for one byte, and then takes only those that are ready.
routine read(descriptor, address, most) -> count {
    if descriptor != 0 { return -EBADF }
    let start = checked(address, most)
    for count in 0..most {
        let ready = port[READY]
        if ready == 0 { return count }
        byte[start + count] = port[INPUT]
        if ready == 1 { return count + 1 }
    }
    return most
}

routine write(descriptor, address, length) -> count {
    if descriptor != OUTPUT and descriptor != ERRORS { return -EBADF }
    let start = checked(address, length)
    for at in start..start + length { port[descriptor] = byte[at] }
    return length
}

pub routine complain(text) {
    for at in 0..constant[text] { port[ERRORS] = constant[text + 1 + at] }
}

pub routine complain_in_hex(value) {
    complain("0x")
    for place in reverse 0..8 { port[ERRORS] = constant["0123456789ABCDEF" + 1 + ((value >> (4 * place)) & 15)] }
}
