// The operators that apply a primitive. Arguments stay on the stack until the result is made, so
// an error finds them there and frees them.

import call, code, env, frames, lib/base, lib/catenate, lib/characters, lib/compiled, lib/declarations
import lib/declared, lib/primitives, lib/system, nlist, stack

/// `axes` is 1 if an axis lies above the right argument.
pub routine apply_monadic(function, axes) {
    replace(1 + axes, keep(monadic(function, axis_at(0, axes), fetch(axes))))
}

pub routine apply_dyadic(function, axes) {
    if function == COMMA and is_assigned_back(pc + 1 + axes) { return append(axes) }
    let a, b = comparable(function, fetch(0), fetch(1 + axes))
    replace(2 + axes, keep(dyadic(function, axis_at(1, axes), a, b)))
    if function == I_BEAM { store_env() }
}

/// Whether the top word is a variable that shares its item with nothing, and the operator at `next` assigns it.
inline is_assigned_back(next) =
    (byte[next] == STORE or byte[next] == ASGN) and half[next + 1] == peek(0) and peek(0).itemp.references == 1

/// The result of A←A,B may be A's own item, grown.
routine append(axes) {
    let a, b = fetch(0), fetch(1 + axes)
    replace(2 + axes, keep(append_or_catenate(a, b, axis_at(1, axes), room_for_elements(a), resize)))
}

pub routine apply_fold(axes) {
    let function, slash, axis, b = byte[pc + 1], byte[pc + 2], axis_at(0, axes), fetch(axes)
    // Of more than two characters, all but the last two would be compared with a truth value.
    if orders_characters(function, b, b) and slash <= SLASH_FIRST {
        let usual = LAST_AXIS
        if slash == SLASH_FIRST { usual = FIRST_AXIS }
        if extent(b, chosen_axis(axis, usual, rank(b))) == 2 { b = collated(b) }
    }
    replace(1 + axes, keep(reduce_or_scan(function, slash, axis, b)))
}

pub routine apply_windows(function, slash, axes) {
    let a, b = fetch(0), fetch(1 + axes)
    if orders_characters(function, b, b) and count(a) == 1 and absolute(only_integer(a)) == 2 { b = collated(b) }
    replace(2 + axes, keep(n_wise_reduce(function, slash, axis_at(1, axes), a, b)))
}

pub routine apply_row(row, axes) {
    match declared_arguments(row) {
        0 => push(keep(apply_declared(row, 0, 0, 0)))
        1 => replace(1 + axes, keep(apply_declared(row, axis_at(0, axes), 0, fetch(axes))))
        2 => replace(2 + axes, keep(apply_declared(row, axis_at(1, axes), fetch(0), fetch(1 + axes))))
    }
}

pub routine apply_product() {
    let a, b = comparable(byte[pc + 2], fetch(0), fetch(1))
    replace(2, keep(product(byte[pc + 1], byte[pc + 2], a, b)))
}

inline axis_at(depth, axes) -> axis {
    if axes == 0 { return 0 }
    return fetch(depth)
}

inline orders_characters(function, a, b) =
    a.type == CH and b.type == CH and function >= LESS and function <= GREATER and function != EQUAL

/// On this machine < ≤ ≥ > compare characters too.
inline comparable(function, a, b) -> a, b {
    if orders_characters(function, a, b) { return collated(a), collated(b) }
    return a, b
}

const LAST_CODE_POINT = 0x10_FFFF

/// Numbers in the order of ASCII, as UNIX had it, and not of the machine's own code. A character
/// that has only been lent a code comes after the rest.
routine collated(characters) -> places {
    let places = make_like(IN, characters)
    for index in 0..count(places) {
        let character = byte[characters.datap, index]
        let place = CHARACTERS[character]
        if place == 0 and character != 0 { place = LAST_CODE_POINT + character }
        int[places.datap, index] = place
    }
    return places
}

/// The monadic functions that the library leaves to each ROM, apart from ⍎.
pub routine apply_own(function) {
    let b = fetch(0)
    match function {
        NAME_CLASS => replace(1, keep(for_each_name(b, name_class)))
        EXPUNGE => replace(1, keep(for_each_name(b, erase)))
        FIX => replace(1, keep(fix(b, define)))
        I_BEAM => replace(1, keep(i_beam(only_integer(b), line_counter())))
    }
}

pub routine push_system(variable) {
    if variable == LINE_COUNTER { push(keep(line_counter())) } else { push(keep(system_value(variable))) }
}

/// The line of each function that has not returned, latest first.
routine line_counter() -> lines {
    let calls, header, frame = 0, code, fp
    for _ in 0..nesting {
        calls += header.purpose == FOR_FUNCTION
        header, frame = frame.old_code, caller_of(frame)
    }
    let lines = make_vector(IN, calls)
    let to, place = lines.datap, pc
    header, frame = code, fp
    for _ in 0..nesting {
        if header.purpose == FOR_FUNCTION {
            int[to] = line_at(header, place)
            to += size(int)
        }
        header, place, frame = frame.old_code, frame.old_pc, caller_of(frame)
    }
    return lines
}
