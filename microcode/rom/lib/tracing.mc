// The trace and stop vectors. They are the variables T∆F and S∆F, which list lines of a function F.

import lib/base, lib/display, lib/printer

/// Not an error: the function waits, with its locals in sight, for lines of the job.
pub const STOPPED = -3

/// How a statement ends.
pub enum { WITH_NOTHING, WITH_VALUE, WITH_BRANCH }

/// What follows the opcode, where a compiler has put a trace or a stop.
pub record Watch {
    vector_name: half
    watched_line: word
    ending: byte
    spelling_length: word
    spelling: area  // of the function's name
}

pub inline end_of_watch(watch) = watch.spelling + watch.spelling_length

pub routine lists_line(vector, line) -> truth {
    let kind = kind(vector)
    if kind == CHARACTER { return 0 }
    if kind == REAL { line = real_of(line) }
    for place in elements(vector)..end_of(vector) by element_bytes(kind) {
        if load(kind, place) == line { return 1 }
    }
    return 0
}

/// Starts a line with F[3], where the name is from `first` to `end`.
pub routine put_place(first, end, line) {
    if line_length != 0 { put('\n') }
    for place in first..end { put(byte[place]) }
    put('[')
    display_unended(make_scalar(INTEGER, line))
    put(']')
}

pub inline put_watched_place(watch) = put_place(watch.spelling, end_of_watch(watch), watch.watched_line)

/// Ends that line with a statement's value, or with the first of its targets. With none, `value` may be 0.
pub routine put_ending(ending, value) {
    if ending != WITH_NOTHING { put(' ') }
    if ending == WITH_VALUE { display_among_others(value, 1) }
    if ending == WITH_BRANCH {
        put('→')
        if value == 0 or count(value) == 0 {
            put('⍬')
        } else {
            display_unended(make_scalar(kind(value), load(kind(value), elements(value))))
        }
    }
    put('\n')
    drop_temporaries()
}
