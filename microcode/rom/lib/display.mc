// Display, and the monadic format that gives the same characters as an array.

import lib/base, lib/numeral, lib/printer, lib/work_area

/// The widest of each part of the numbers in one column, written plainly and with an exponent.
record Column {
    whole: byte
    decimals: byte
    needs_exponent: byte
    sign: byte
    mantissa_decimals: byte
    exponent_digits: byte
}

inline row_count(array) = extent_product(array, 0, rank(array) - 1)

/// Prints `array` and ends its last line.
pub routine display(array) {
    display_unended(array)
    if row_count(array) != 0 { put('\n') }
}

/// Prints `array`, and leaves the printer after its last character.
pub routine display_unended(array) {
    let columns = measure_columns(array)
    for row in 0..row_count(array) {
        if row != 0 { part_rows(array, row) }
        put_row(array, row, columns)
    }
}

/// One value of APL\360's mixed output. Values share a line, but a matrix has lines of its own.
pub routine display_among_others(array, is_last) {
    if rank(array) > 1 and line_length != 0 { put('\n') }
    display_unended(array)
    drop_temporaries()
    if rank(array) > 1 and not is_last { put('\n') }
}

/// As ⍞← does: a vector of characters is not folded.
pub routine display_bare(array) {
    if kind(array) != CHARACTER or rank(array) > 1 { return display_unended(array) }
    for place in elements(array)..end_of(array) { put(byte[place]) }
}

/// Ends a line, and leaves one empty for each further axis that starts afresh at `row`.
routine part_rows(array, row) {
    put('\n')
    for axis in reverse 1..rank(array) - 1 {
        if row % extent(array, axis) != 0 { return }
        row /= extent(array, axis)
        put('\n')
    }
}

pub routine format(array) -> characters {
    if kind(array) == CHARACTER { return array }
    let columns = measure_columns(array)
    let printed = divert(COUNTING)
    if count(array) != 0 { put_row(array, 0, columns) }
    let width = line_length
    back_to_printer(printed)

    start_shape()
    add_extents(array, 0, rank(array) - 1)
    add_extent(width)
    let characters = make_shaped(CHARACTER)
    // Measuring reads the array once, and the first row again if there are columns.
    tally_fetches(2 * count(array) + (columns != 0) * last_extent(array))
    tally_stores(count(characters))
    divert(elements(characters))
    for row in 0..count(characters) / max(width, 1) { put_row(array, row, columns) }
    back_to_printer(printed)
    return characters
}

/// A table of columns, or 0 if there is only one row, whose numbers can be measured as they come.
routine measure_columns(array) -> columns {
    let width = last_extent(array)
    if kind(array) == CHARACTER or count(array) <= width { return 0 }
    let columns = elements(filled(make_vector(CHARACTER, width * size(Column)), 0))
    for index in 0..count(array) {
        measure(columns + index % width * size(Column), kind(array), elements(array) + index * element_bytes(kind(array)))
    }
    return columns
}

routine measure(column, kind, place) {
    column.needs_exponent |= round_for_display(kind, place)
    column.whole = max(column.whole, whole_width())
    column.decimals = max(column.decimals, fraction_digits())
    column.sign |= is_negative
    column.mantissa_decimals = max(column.mantissa_decimals, mantissa_digits())
    column.exponent_digits = max(column.exponent_digits, exponent_width())
}

routine put_row(array, row, columns) {
    let kind, width = kind(array), last_extent(array)
    let first = elements(array) + row * width * element_bytes(kind)
    for index in 0..width {
        let place = first + index * element_bytes(kind)
        if kind == CHARACTER {
            if byte[place] != '\n' { fold_before(1) }
            put(byte[place])
            continue
        }
        let column = columns + index * size(Column)
        if columns == 0 {
            column = LIBRARY.lone_column
            long[column] = 0
            measure(column, kind, place)
        } else {
            round_for_display(kind, place)
        }
        if index != 0 and not fold_before(1 + column_width(column)) { put(' ') }
        put_in_column(column, index == width - 1)
    }
}

inline column_width(column) -> width {
    if column.needs_exponent { return column.sign + 2 + fraction_width(column.mantissa_decimals) + column.exponent_digits }
    return column.whole + fraction_width(column.decimals)
}

/// Writes the current numeral. A printed line gets no blanks at its end.
routine put_in_column(column, is_last) {
    let padding = 0
    if column.needs_exponent {
        put_blanks(column.sign - is_negative)
        put_with_exponent(column.mantissa_decimals)
        padding = column.exponent_digits - exponent_width()
    } else {
        put_blanks(column.whole - whole_width())
        put_plain(fraction_digits())
        padding = fraction_width(column.decimals) - fraction_width(fraction_digits())
    }
    if not is_last or destination != PRINTING { put_blanks(padding) }
}
