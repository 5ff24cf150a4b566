// The system variables. The first few are the settings, under the same numbers.

import lib/base, lib/decimal, lib/display, lib/input, lib/ports, lib/random, lib/storage

pub enum {
    QUOTE_QUAD = SETTINGS, TIME_STAMP, ATOMIC_VECTOR, WORKSPACE_AVAILABLE
    // Reading these is left to each ROM.
    QUAD, LINE_COUNTER
}

const NARROWEST_PAGE = 30

pub routine system_value(variable) -> array {
    match variable {
        ORIGIN, PRECISION, WIDTH, LINK => return make_scalar(INTEGER, setting(variable))
        TOLERANCE => return make_scalar(REAL, tolerance)
        QUOTE_QUAD => return receive_typed_line()
        TIME_STAMP => {
            let stamp = make_vector(INTEGER, 7)
            for index in 0..7 { int[elements(stamp), index] = receive_number(CLOCK_PORT) }
            return stamp
        }
        ATOMIC_VECTOR => {
            let characters = make_vector(CHARACTER, 256)
            for code in 0..256 { byte[elements(characters), code] = code }
            return characters
        }
        WORKSPACE_AVAILABLE => {
            give_back_spares()
            return make_scalar(INTEGER, bytes_available())
        }
    }
}

pub routine assign_system(variable, array) {
    match variable {
        ORIGIN => set_within(variable, array, 0, 1, BAD_ORIGIN)
        PRECISION => set_within(variable, array, 1, MOST_DIGITS, BAD_PRECISION)
        WIDTH => set_within(variable, array, NARROWEST_PAGE, LARGEST_INTEGER, BAD_WIDTH)
        LINK => set_within(variable, array, 1, MODULUS - 1, BAD_LINK)
        TOLERANCE => {
            if count(array) != 1 { raise NEEDS_ONE_NUMBER }
            let x = long[elements(as_reals(array))]
            if not below(x, ONE) { raise BAD_TOLERANCE }
            put_setting(TOLERANCE, x)
        }
        QUAD => display(array)
        QUOTE_QUAD => display_bare(array)
        else => raise READ_ONLY
    }
}

routine set_within(variable, array, least, most, error) {
    let number = only_integer(array)
    if number < least or number > most { raise error }
    put_setting(variable, number)
}
