// Indexing and indexed assignment.

import lib/base, lib/shape, lib/storage, lib/work_area

enum { FETCHING, STORING }

register subscript_count

pub inline start_subscripts() {
    subscript_count = 0
}

/// Adds the next subscript from the left, or 0 for one that is elided. The caller keeps it alive.
pub inline add_subscript(subscript) {
    if subscript_count == MOST_AXES { raise SUBSCRIPT_COUNT }
    address[LIBRARY.subscripts, subscript_count] = subscript
    subscript_count += 1
}

inline subscript(axis) = address[LIBRARY.subscripts, axis]

/// The element that integer scalar subscripts choose; or 0 if they are anything else, or out of range.
routine chosen_element(array) -> place {
    if subscript_count != rank(array) { return 0 }
    let index = 0
    for axis in 0..subscript_count {
        let given, length = subscript(axis), extent(array, axis)
        if given == 0 or kind(given) != INTEGER or rank(given) != 0 { return 0 }
        let position = int[elements(given)] - index_origin
        if not below(position, length) { return 0 }
        index = index * length + position
    }
    return elements(array) + index * element_bytes(kind(array))
}

pub routine fetch_indexed(array) -> result {
    let place = chosen_element(array)
    if place != 0 { return make_scalar(kind(array), load(kind(array), place)) }
    check_subscripts(array)
    let result = make_shaped(kind(array))
    transfer(FETCHING, array, elements(result), element_bytes(kind(array)))
    return result
}

/// Gives `array` with the chosen elements replaced. If `may_change` it is changed in place,
/// unless it has to become real. Nothing is changed before everything has been checked.
pub routine store_indexed(array, may_change, source) -> result {
    if may_change and count(source) == 1 and kind(source) == kind(array) {
        let place = chosen_element(array)
        if place != 0 {
            store(kind(array), place, load(kind(array), elements(source)))
            return array
        }
    }
    let chosen = check_subscripts(array)
    if count(source) != 1 { check_fits_selection(source) }
    if chosen == 0 { return array }
    let kind = common_kind(array, source)
    source = as_kind(kind, source)
    if kind != kind(array) {
        array = as_reals(array)
    } else if not may_change {
        array = copy_of(array)
    }
    transfer(STORING, array, elements(source), (count(source) != 1) * element_bytes(kind))
    return array
}

/// Makes every subscript an array of integers in range, and describes the shape that they choose.
routine check_subscripts(array) -> chosen {
    if subscript_count != rank(array) { raise SUBSCRIPT_COUNT }
    let chosen = 1
    start_shape()
    for axis in 0..subscript_count {
        let indices, length = subscript(axis), extent(array, axis)
        if indices == 0 {
            indices = counting_from(index_origin, length)
        } else {
            indices = as_clamped_integers(indices)
            for place in elements(indices)..end_of(indices) by size(int) {
                if not below(int[place] - index_origin, length) { raise OUT_OF_RANGE }
                tally fetch
            }
        }
        address[LIBRARY.subscripts, axis] = indices
        add_extents(indices, 0, rank(indices))
        chosen = bounded_product(chosen, count(indices))
    }
    return chosen
}

/// The shapes must agree, apart from axes of length 1.
routine check_fits_selection(source) {
    let axis, rank = 0, rank(source)
    for selected in 0..new_rank + 1 {
        while axis < rank and extent(source, axis) == 1 { axis += 1 }
        if selected == new_rank {
            if axis == rank { return }
        } else if new_extent(selected) != 1 {
            if axis == rank or extent(source, axis) != new_extent(selected) { break }
            axis += 1
        }
    }
    if rank == new_rank { raise LENGTHS_DIFFER }
    raise RANKS_DIFFER
}

/// Moves the chosen elements of `array` to or from the row at `other`.
routine transfer(direction, array, other, other_step) {
    let kind, last = kind(array), subscript_count - 1
    let step = element_bytes(kind)
    for axis in reverse 0..subscript_count {
        if count(subscript(axis)) == 0 { return }
        set_walk(axis, count(subscript(axis)), 0, step)
        step *= extent(array, axis)
    }
    loop {
        let row = elements(array)
        for axis in 0..last {
            row += (int[elements(subscript(axis)), walk(axis).position] - index_origin) * walk(axis).from_step
            tally fetch
        }
        other = transfer_row(direction, kind, row, subscript(last), other, other_step)
        let axis = last
        loop {
            if axis == 0 { return }
            axis -= 1
            walk(axis).position += 1
            if walk(axis).position < walk(axis).length { break }
            walk(axis).position = 0
        }
    }
}

inline transfer_row(direction, kind, row, indices, other, other_step) -> other {
    match kind {
        each INTEGER, REAL, CHARACTER => match direction {
            each FETCHING, STORING => {
                let base = row - index_origin * element_bytes(kind)
                for place in elements(indices)..end_of(indices) by size(int) {
                    if direction == FETCHING {
                        store(kind, other, load(kind, base + int[place] * element_bytes(kind)))
                    } else {
                        store(kind, base + int[place] * element_bytes(kind), load(kind, other))
                    }
                    other += other_step
                    tally fetch, fetch, store
                }
                return other
            }
        }
    }
}

/// Fetches the last two of three elements, the last first.
inline check_fetch(kind) {
    let vector, indices = make_vector(kind, 3), make_vector(INTEGER, 2)
    for index in 0..3 { store(kind, elements(vector) + index * element_bytes(kind), 70 + index) }
    int[elements(indices), 0], int[elements(indices), 1] = 3, 2
    start_subscripts()
    add_subscript(indices)
    let chosen = fetch_indexed(vector)
    assert count(chosen) == 2
    assert load(kind, elements(chosen)) == 72
    assert load(kind, elements(chosen) + element_bytes(kind)) == 71
}

test "a list of subscripts fetches elements of each kind" {
    start_storage(0x4000, 0x8000)
    clear_settings()
    check_fetch(INTEGER)
    check_fetch(REAL)
    check_fetch(CHARACTER)
}

test "an array of integers becomes real to take a real" {
    start_storage(0x4000, 0x8000)
    clear_settings()
    start_subscripts()
    add_subscript(make_scalar(INTEGER, 2))
    let changed = store_indexed(counting_from(1, 2), 1, make_scalar(REAL, HALF))
    assert kind(changed) == REAL and long[elements(changed), 0] == ONE and long[elements(changed), 1] == HALF
}

test "integers are stored through a list of subscripts" {
    start_storage(0x4000, 0x8000)
    clear_settings()
    start_subscripts()
    add_subscript(counting_from(2, 2))
    let changed = elements(store_indexed(counting_from(1, 3), 1, counting_from(8, 2)))
    assert int[changed, 0] == 1 and int[changed, 1] == 8 and int[changed, 2] == 9
}

test "an array takes one subscript for each axis" raises SUBSCRIPT_COUNT {
    start_storage(0x4000, 0x8000)
    start_subscripts()
    fetch_indexed(counting_from(1, 2))
}
