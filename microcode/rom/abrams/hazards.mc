// What could go wrong if a right side were stored in place, an element at a time: it might fail
// half way, or read an element that has already been changed.

import descriptors, lib/base, magnitudes, registers, stacks

/// The width of a result that can only be 0 or 1.
const TRUTH = 0
const WIDEST_INTEGER = 31
const WIDEST_REAL = 250

/// Whether every element of a segment is sure to be worked out, and to be an integer if `kind` is.
/// It runs the code once, on the widths of the operands, which it stacks above VS.
pub routine cannot_fail(item, kind) -> truth {
    let top, most_read = vs + size(Item), 2 * count_of_segment(item)
    for entry in item.start..item.end by size(Entry) {
        let width = 0
        match entry.op {
            E_JMP, E_XT, E_SG, E_IRD => continue
            E_IJ, E_IFA, E_IXL => width = width_of_elements(entry.array, most_read)
            E_S => width = width_of(entry.yields, entry.aux)
            E_ISC => {
                if not is_in_range(entry) { return 0 }
                word[top], word[top, -1] = word[top, -1], word[top]
                continue
            }
            E_XS => {
                top -= size(word)
                continue
            }
            E_MONADIC => {
                width = monadic_width(entry.function, word[top])
                top -= size(word)
            }
            E_OP + PLUS..=E_OP + NOR => {
                width = dyadic_width(entry.op - E_OP, word[top], word[top, -1])
                top -= 2 * size(word)
            }
            else => return 0
        }
        if entry.op == E_MONADIC or entry.op >= E_OP {
            if width > WIDEST_REAL or (kind == INTEGER and entry.yields == INTEGER and width > WIDEST_INTEGER) { return 0 }
        }
        top += size(word)
        word[top] = width
    }
    return 1
}

inline monadic_width(function, width) -> result {
    match function {
        PLUS, MINUS, RESIDUE => return max(width, 1)
        TIMES => return 1
        MAXIMUM, MINIMUM => return width + 1
        TILDE => if width == TRUTH { return TRUTH }
        else => {}
    }
    return ANY_WIDTH
}

inline dyadic_width(function, a, b) -> width {
    let wider = max(a, b)
    match function {
        PLUS, MINUS => return max(wider, 1) + 1
        TIMES => return a + b
        MAXIMUM, MINIMUM, RESIDUE => return wider
        LESS..=NOT_EQUAL => return TRUTH
        AND..=NOR => if wider == TRUTH { return TRUTH }
        else => {}
    }
    return ANY_WIDTH
}

/// Whether the subscript that an ISC names is sure to pass the XS that follows.
routine is_in_range(conditional) -> truth {
    let store, leaf = conditional + size(Entry), conditional - conditional.back
    if store.function == WRAPPED { return 1 }
    return conditional.bytes == size(Entry) and are_subscripts(leaf, (store - store.link).subscript_limit)
}

/// Whether a leaf is a vector of integers that all index an axis of `length`.
pub routine are_subscripts(leaf, length) -> truth {
    if leaf.op > E_IFA or leaf.yields != INTEGER or leaf.array.rank != 1 { return 0 }
    let vector = leaf.array
    let place, step = vector.first, vector.axes.step
    if is_j_vector(vector) {
        return below(place - index_origin, length) and below(place + step * (vector.count - 1) - index_origin, length)
    }
    for _ in 0..vector.count {
        tally fetch
        if not below(int[place] - index_origin, length) { return 0 }
        place += step
    }
    return 1
}

inline reads(entry, values) = entry.op == E_IFA and entry.array.values == values

/// Whether `source` may read an element of `values` after `target` has stored it. It does not if
/// it reads them only by the code that stores them, and that code comes to no element twice.
pub routine sees_change(source, target, values) -> truth {
    let bytes, entry, is_read = target.end - target.start, source.end, 0
    while entry != source.start {
        if entry - bytes >= source.start and is_same_code(entry - bytes, target) {
            entry -= bytes
            is_read = 1
            continue
        }
        entry -= size(Entry)
        if reads(entry, values) { return 1 }
        if entry.op != E_XT { continue }
        let accumulator = entry
        entry -= accumulator.subscripted_bytes
        for inner in entry..accumulator by size(Entry) {
            if reads(inner, values) { return 1 }
        }
    }
    return is_read and may_repeat(target)
}

routine is_same_code(entry, target) -> truth {
    for other in target.start..target.end by size(Entry) {
        if entry.op != other.op and not (entry.op == E_IFA and other.op == E_IA) { return 0 }
        if has_mask(entry) and entry.aux != other.aux { return 0 }
        if is_leaf(entry) and entry.op != E_IRD and not is_same_mapping(entry.array, other.array) { return 0 }
        entry += size(Entry)
    }
    return 1
}

routine is_same_mapping(a, b) -> truth {
    if a.values != b.values or a.first != b.first or a.rank != b.rank { return 0 }
    for offset in Descriptor.axes..descriptor_bytes(a.rank) by size(Axis) {
        if long[a + offset] != long[b + offset] { return 0 }
    }
    return 1
}

/// Each subscript is ticked off in a table, unless that would be larger than a copy of the right side.
routine may_repeat(target) -> truth {
    for entry in target.start..target.end by size(Entry) {
        if entry.op != E_ISC { continue }
        let store, vector = entry + size(Entry), (entry - entry.back).array
        let length = (store - store.link).subscript_limit
        if length > size(int) * count_of_segment(target) { return 1 }
        let ticks = filled(make_vector(CHARACTER, length), 0).first - index_origin
        let place, is_repeated = vector.first, 0
        for _ in 0..vector.count {
            let tick = ticks + int[place]
            is_repeated |= byte[tick]
            byte[tick] = 1
            tally fetch, fetch, store
            place += vector.axes.step
        }
        drop_temporaries()
        if is_repeated { return 1 }
    }
    return 0
}
