// The E-machine (section IV.E), which works out one element of a deferred expression.
//
// Its operands are stacked above the D-machine's on VS, but the top one stays in two locals.
// It leaves a segment fit to be run again, and it never allocates.

import arithmetic, descriptors, index_unit, lib/base, lib/work_area, registers

/// The entry being executed, or 0 while the D-machine runs.
pub register qp
/// The top of VS, counting the E-machine's operands.
pub register operands

inline save(kind, value) {
    operands += size(Item)
    operands.mark = kind
    operands.value = value
}

inline restore() -> kind, value {
    let kind, value = operands.mark, operands.value
    operands -= size(Item)
    return kind, value
}

/// The address in a leaf, which steps on to the next.
inline next_place() -> place {
    let place = qp.place
    qp.place = place + qp.stride
    return place
}

/// Runs the bound entries from `first` up to `end`.
pub routine next_element(first, end) -> kind, value {
    let kind, value = INTEGER, 0
    qp, operands = first, vs
    loop {
        let op = qp.op
        match op {
            E_J => {
                save(kind, value)
                kind, value = INTEGER, next_place()
                tally fetch
            }
            each E_FA + INTEGER, E_FA + REAL, E_FA + CHARACTER => {
                save(kind, value)
                value = load(op - E_FA, next_place())
                tally fetch
                kind = INTEGER + (op == E_FA + REAL)
            }
            E_S => {
                save(kind, value)
                kind, value = INTEGER + (qp.yields == REAL), qp.aux
            }
            each E_OP + PLUS..=E_OP + NOR => {
                let b_kind, b = restore()
                tally operation
                kind, value = dyadic_element(op - E_OP, kind, value, b_kind, b)
            }
            E_MONADIC => {
                kind, value = monadic_of(qp.function, kind, value)
                tally operation
            }
            E_RED => begin_reduction()
            E_FIRST => qp.op = E_OP + qp.function
            E_CY => cycle()
            E_SG => kind, value = enter_subscripted(kind, value)
            E_LVE => {
                is = environment - 2 * size(Level)
                environment -= (is + size(Level)).counter
            }
            E_SEARCH => kind, value = INTEGER, search(kind, value)
        }
        qp += size(Entry)
        if qp == end { return kind, value }
    }
}

/// A reduction is RED, its operand, its operator and CY. It runs from the last element to the
/// first, and the accumulator is whatever the turn before left on VS.
inline begin_reduction() {
    let operator = qp + qp.link - size(Entry)
    begin_iteration(qp.aux - 1, qp.aux)
    operator.op = E_FIRST
    bind(qp + size(Entry), operator, -1)
}

inline cycle() {
    let counter = is.counter - 1
    if counter < 0 {
        is -= size(Level)
    } else {
        heed_interrupt()
        is.counter = counter
        qp -= qp.link
    }
}

/// Moves the subscripts from VS to a pseudo-iteration stack, under a mark that leads back to the
/// environment outside. The first subscript is on top.
inline enter_subscripted(kind, value) -> kind, value {
    let shape, is_filler = qp.array, 0
    begin_iteration(is + 2 * size(Level) - environment, MARK)
    environment = is + size(Level)
    for axis in shape.axes..end_of_axes(shape) by size(Axis) {
        if kind == REAL { value = whole_subscript(value) }
        let index, length = value - qp.aux, axis.extent
        if not below(index, length) {
            if qp.function == CHECKED { raise OUT_OF_RANGE }
            if qp.function == WRAPPED { index -= length } else { is_filler = 1 }
        }
        begin_iteration(index, length)
        kind, value = restore()
    }
    if is_filler {
        save(kind, value)
        qp += qp.link - size(Entry)
        return INTEGER, filler(qp.yields)
    }
    bind(qp + size(Entry), qp + qp.link, 0)
    return kind, value
}

pub routine whole_subscript(x) -> integer {
    let integer = near_integer(x)
    if not fits_integer(integer) { raise NEEDS_INTEGERS }
    return integer
}

inline search(kind, value) -> result {
    let place = place_in(qp.array, kind, value)
    if qp.function == MEMBER { return place != qp.array.count }
    return place + qp.aux
}
