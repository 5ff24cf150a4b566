// The counts of elements by which Abrams compares machines. A loop that handles one element a turn
// has a `tally`, which costs nothing. These registers are for what is counted many at a time.

register tallied_fetches, tallied_stores, tallied_operations, tallied_space

pub inline tally_fetches(count) {
    tallied_fetches += count
}

pub inline tally_stores(count) {
    tallied_stores += count
}

pub inline tally_operations(count) {
    tallied_operations += count
}

pub inline tally_moves(count) {
    tally_fetches(count)
    tally_stores(count)
}

/// An array of one element is as good as a scalar, and scalars are not counted.
pub inline tally_space(count) {
    if count != 1 { tallied_space += count }
}
