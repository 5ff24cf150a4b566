// The E-machine (section IV.E and appendix B), which runs a segment of QS once for each element.
//
// Its operands are stacked above the D-machine's on VS, but the top one stays in two registers.
// It never allocates.

import arithmetic, descriptors, index_unit, iterations, lib/base, lib/elements, locations, registers

/// The top of VS, counting the E-machine's operands; and the operand above that.
pub register operands, top_kind, top_value
/// Whether a result was real where there was room only for an integer. That ends the run.
pub register has_outgrown
/// At least the magnitude of every element that this run has stored.
pub register largest_stored

/// Runs the entries from `first` up to `end` for each element of `shape`, which is not empty.
pub routine run_segment(first, end, shape) {
    begin_nest(shape)
    qp, activation, operands, controls_end = 0, ls + size(Location), vs, qs
    changes, has_outgrown, largest_stored = -1, 0, 0
    activate_segment(first, end, shape.count != 1)
    qp = first
    loop {
        execute_entry()
        qp += size(Entry)
        while qp == segment_end {
            if activation.is_repeated and step_iterations() {
                qp = activation.segment_start
                break
            }
            deactivate_segment()
            if qp == 0 { return end_nest() }
            qp += size(Entry)
        }
    }
}

/// Executes the entry at `qp`. One that goes elsewhere leaves `qp` just before its target.
inline execute_entry() {
    let op = qp.op
    match op {
        E_S => {
            save_top()
            top_kind = INTEGER + (qp.yields == REAL)
            top_value = qp.aux
        }
        E_IJ => initialize(E_J, 1)
        E_IFA => initialize(E_FA + qp.yields, 1)
        E_IA => initialize(E_A, 1)
        E_IXL => initialize(E_XL, (qp + size(Entry)).op == E_XS)
        each E_J, E_FA + INTEGER, E_FA + REAL, E_FA + CHARACTER => push_element(op - E_FA, stepped_place())
        each E_J + E_HELD, E_FA + E_HELD + INTEGER, E_FA + E_HELD + REAL, E_FA + E_HELD + CHARACTER => {
            push_held_element(op - E_FA - E_HELD)
        }
        E_A => push_operand(ADDRESS, stepped_place())
        E_A + E_HELD => push_operand(ADDRESS, changed_place(changed_axes()))
        each E_OP + PLUS..=E_OP + NOR => apply_dyadic(op - E_OP)
        E_MONADIC => {
            top_kind, top_value = monadic_of(qp.function, top_kind, top_value)
            tally operation
        }
        each E_ASGN + INTEGER, E_ASGN + REAL, E_ASGN + CHARACTER => store_element(op - E_ASGN)
        E_IRD, E_IRP => qp.op = E_NIL
        E_NIL => {}

        E_SGV => push_operand(SCODE, qp)
        E_SG => enter_subscripted()
        E_JMP => jump_in_qs()
        E_J1 => if pop_operand() == 1 { jump_in_qs() }
        E_RED => {
            push_operand(RT, 0)
            jump_in_qs()
        }
        E_MIT => mark_and_iterate()

        E_POP => drop_operand()
        E_DUP => push_operand(top_kind, top_value)
        E_VXC => top_kind, top_value, operands.mark, operands.value = operands.mark, operands.value, top_kind, top_value
        E_ORG => push_operand(INTEGER, index_origin)
        E_CY => qp = segment_end - size(Entry)
        E_LVE => {
            is -= size(Level)
            deactivate_segment()
        }
        E_CAS => choose_case()
        E_XL => push_operand(INTEGER, stepped_place())
        E_XL + E_HELD => if changed_axes() != 0 { push_operand(INTEGER, changed_place(qp.aux)) } else { skip_entry() }
        E_XS => store_subscript()
        E_ISC => {
            qp.op = E_SC
            activate_named()
        }
        E_SC => if changed_axes() != 0 { activate_named() } else { skip_entry() }
    }
}

inline save_top() {
    operands += size(Item)
    operands.mark = top_kind
    operands.value = top_value
}

inline push_operand(kind, value) {
    save_top()
    top_kind, top_value = kind, value
}

inline drop_operand() {
    top_kind, top_value = operands.mark, operands.value
    operands -= size(Item)
}

inline pop_operand() -> value {
    let value = top_value
    drop_operand()
    return value
}

inline jump_in_qs() {
    qp += qp.link - size(Entry)
}

inline skip_entry() {
    qp += size(Entry)
}

/// The leaf is executed again, as what it has become.
inline initialize(bound, may_step) {
    bind(bound, may_step)
    qp -= size(Entry)
}

/// A `kind` of 0 means a J-vector, whose places are its elements.
inline push_element(kind, place) {
    save_top()
    top_kind = INTEGER + (kind == REAL)
    tally fetch
    if kind == 0 { top_value = place } else { top_value = load(kind, place) }
}

inline push_held_element(kind) {
    let changed = changed_axes()
    if changed == 0 { return push_operand(INTEGER + (kind == REAL), qp.held) }
    push_element(kind, changed_place(changed))
    qp.held = top_value
}

/// The first element of a reduction just takes the place of the unused accumulator.
inline apply_dyadic(function) {
    let right_kind, right = operands.mark, operands.value
    operands -= size(Item)
    if (top_kind | right_kind) == INTEGER and not needs_reals(function) {
        let result = of_integers(function, top_value, right)
        if not may_widen(function) or fits_integer(result) {
            tally operation
            top_value = result
            return
        }
    }
    if right_kind == RT { return }
    tally operation
    top_kind, top_value = in_reals(function, top_kind, top_value, right_kind, right)
}

inline store_element(kind) {
    let place = pop_operand()
    let element = top_value
    if kind == REAL {
        if top_kind == INTEGER { element = real_of(element) }
        largest_stored = max(largest_stored, element.magnitude)
    } else if kind == INTEGER {
        if top_kind == REAL { return give_up() }
        largest_stored |= absolute(element)
    }
    store(kind, place, element)
    tally store
}

inline give_up() {
    has_outgrown = 1
    activation.is_repeated = 0
}

inline activate_named() {
    let first = qp - qp.back
    activate_segment(first, first + qp.bytes, 0)
}

/// The segment sees the subscripts that have changed since it last ran.
inline enter_subscripted() {
    let pseudo = qp - qp.link
    activate_named()
    changes = pseudo.changed
    pseudo.changed = 0
}

/// VS has a count, which is negative to run backwards, and a segment under it.
inline mark_and_iterate() {
    let count = pop_operand()
    let named = pop_operand()
    let first, bit = named - named.back, qp.aux + 1
    if count < 0 { begin_iteration(-count - 1, 0, -1, bit, 1) } else { begin_iteration(0, count - 1, 1, bit, 1) }
    activate_segment(first, first + named.bytes, 1)
    changes = -1
}

/// An expansion's two cases follow: the S of its filler for a 0, and SG for a 1.
inline choose_case() {
    skip_entry()
    if pop_operand() == 1 { return }
    push_operand(INTEGER, qp.aux)
    skip_entry()
}

inline store_subscript() {
    if top_kind == REAL { top_value = clamped_integer(top_value) }
    let index, accumulator = top_value - qp.least, qp - qp.link
    let limit = accumulator.subscript_limit
    if not below(index, limit) {
        if qp.function == CHECKED { raise OUT_OF_RANGE }
        index -= limit
    }
    accumulator.subscript_now = index
    (qp - qp.to_first).changed |= qp.aux
    drop_operand()
}
