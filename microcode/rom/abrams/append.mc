// CAT, and the case A←A,B, in which A can grow where it lies.

import descriptors, evaluate, immediate, lib/base, lib/catenate, lib/storage, registers, stacks

/// `assigned` is the entry of NT that the result will go straight to, or 0.
pub routine catenate_top(k, assigned) {
    if assigned == 0 or not is_value_of(assigned) { return dyadic_at_once(COMMA, k) }
    let a, right = assigned.descriptor, item(1 + past_axis(k))
    set_apart(right, a)
    let b = as_array(right)
    let axis = written_axis(k, item(1))
    if a.references != 2 or a.values.sharers != 1 or not a.is_whole { return dyadic_at_once(COMMA, k) }
    a.values.width = UNMEASURED
    replace(2 + past_axis(k), append_or_catenate(a, b, axis, room_in(a.values) - Values.data, resize))
}

inline is_value_of(entry) = entry.mark == DT and is_segment(vs) and is_one_array(vs) and vs.start.array == entry.descriptor

inline resize(array, length, count) {
    array.count = count
    array.axes.extent = length
}
