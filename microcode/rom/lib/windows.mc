// N-wise reduction: the reduction of each window of N neighbours along an axis.

import lib/base, lib/reduce, lib/strips

/// As one value for `in_integers_or_reals`.
bits Sliding { reduction: 0..=15, window: signed 16..=63 }

/// A negative length reverses each window.
pub routine reduce_windows(function, written_length, array, axis) -> result {
    if count(written_length) != 1 { raise NEEDS_ONE_NUMBER }
    let window = int[elements(as_clamped_integers(written_length))]
    let width = absolute(window)
    let _, length, _ = around_axis(array, axis)
    if width > length + 1 { raise WINDOW_TOO_LONG }
    if width == 1 { return array }
    start_resized(array, axis, length + 1 - width)
    if width == 0 { return identities(function) }
    if width > length or count(array) == 0 { return make_shaped(INTEGER) }
    let numbers, _ = as_numbers(function, array, array)
    let sliding = along(function, axis) | (window << Sliding.window)
    return settled(function, in_integers_or_reals(slide_blocks, sliding, numbers, numbers))
}

/// All the windows of a block are folded together, from the right, a strip for each place in them.
routine slide_blocks(sliding, kind, array, _) -> result {
    let result, width, bytes = make_shaped(kind), absolute(sliding.window), element_bytes(kind)
    let _, length, cell = around_axis(array, sliding.reduction.axis)
    let strip = (length + 1 - width) * cell
    let first, step = elements(array), cell * bytes
    if sliding.window > 0 { first, step = first + (width - 1) * step, -step }
    for to in elements(result)..end_of(result) by strip * bytes {
        let right = first
        for place in 1..width {
            if not apply_strip(sliding.reduction.function, kind, strip, to, 1, first + place * step, 1, right, 1) { return 0 }
            right = to
        }
        first += length * cell * bytes
    }
    return result
}
