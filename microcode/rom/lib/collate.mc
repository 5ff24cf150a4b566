// Grade of characters, in the order of an alphabet.

import lib/base, lib/grade, lib/shape

/// Rows are compared by their characters' places along the alphabet's last axis. Each axis before
/// it only breaks ties, as an alphabet of two rows does between capitals and small letters.
pub routine collate(alphabet, array, descending) -> indices {
    if rank(alphabet) == 0 or rank(array) == 0 { raise NEEDS_VECTOR }
    if holds_numbers(alphabet) or holds_numbers(array) { raise NEEDS_CHARACTERS }
    let _, rows, columns = around_axis(array, 0)
    if count(alphabet) == 0 or count(array) == 0 { return counting_from(index_origin, rows) }
    let width = columns * rank(alphabet)
    start_shape()
    add_extent(rows)
    add_extent(width)
    let keys, places = make_shaped(INTEGER), make_vector(INTEGER, 256)
    for axis in 0..rank(alphabet) {
        find_places(places, alphabet, axis)
        let to, from = elements(keys) + (width - (axis + 1) * columns) * size(int), elements(array)
        for _ in 0..rows {
            for column in 0..columns {
                int[to, column] = int[elements(places), byte[from, column]]
                tally fetch, fetch, store
            }
            to += width * size(int)
            from += columns
        }
    }
    return grade(keys, descending)
}

inline holds_numbers(array) = kind(array) != CHARACTER and count(array) != 0

/// Each character's least place along `axis`. Those that the alphabet lacks come after the rest.
routine find_places(places, alphabet, axis) {
    let _, length, cell = around_axis(alphabet, axis)
    let first = elements(filled(places, length))
    for index in 0..count(alphabet) {
        let character = byte[elements(alphabet), index]
        int[first, character] = min(int[first, character], (index / cell) % length)
        tally fetch, fetch, store
    }
}
