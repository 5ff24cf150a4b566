// Dyadic format. A field is a width and a number of decimals; negative decimals ask for that
// many digits with an exponent, and a width of 0 for the least that leaves one blank.

import lib/base, lib/numeral, lib/printer

/// More decimals than this are all zeros, for any real.
const MOST_DECIMALS = 127

pub routine format_in_fields(specification, array) -> characters {
    specification = as_integer_list(specification)
    array = as_reals(array)
    let columns = last_extent(array)
    let fields = elements(fields_for(specification, columns))
    let widths = elements(filled(make_vector(INTEGER, columns), 0))
    for index in 0..count(array) {
        let column = index % columns
        let needed = round_for_field(long[elements(array), index], decimals_of(fields, column))
        int[widths, column] = max(int[widths, column], needed)
    }
    let total = 0
    for column in 0..columns {
        let width = width_of(fields, column)
        if width == 0 { width = int[widths, column] + 1 }
        if width < int[widths, column] { raise FIELD_TOO_NARROW }
        int[widths, column] = width
        total += width
    }
    start_shape()
    add_extents(array, 0, rank(array) - 1)
    add_extent(total)
    let characters = make_shaped(CHARACTER)
    tally_fetches(2 * count(array))
    tally_stores(count(characters))

    let printed = divert(elements(characters))
    for index in 0..count(array) {
        let decimals = decimals_of(fields, index % columns)
        put_blanks(int[widths, index % columns] - round_for_field(long[elements(array), index], decimals))
        if decimals < 0 { put_with_exponent(-decimals - 1) } else { put_plain(decimals) }
    }
    back_to_printer(printed)
    return characters
}

inline width_of(fields, column) = int[fields, 2 * column]
inline decimals_of(fields, column) = int[fields, 2 * column + 1]

/// A field for each column, from decimals alone, one field, or a field for each.
routine fields_for(specification, columns) -> fields {
    let given = count(specification)
    if given != 1 and given != 2 and given != 2 * columns { raise LENGTHS_DIFFER }
    let fields = make_vector(INTEGER, 2 * columns)
    for index in 0..2 * columns {
        let number = int[elements(specification), index % given]
        if (index & 1) == 0 {
            if given == 1 { number = 0 }
            if number < 0 { raise NEGATIVE_COUNT }
        } else if absolute(number) > MOST_DECIMALS {
            raise TOO_MANY_DECIMALS
        }
        int[elements(fields), index] = number
        tally fetch, store
    }
    return fields
}

/// Makes the numeral for x, and gives the width that it needs.
routine round_for_field(x, decimals) -> width {
    if decimals < 0 {
        round_to_digits(x, -decimals)
        return is_negative + 2 + fraction_width(-decimals - 1) + exponent_width()
    }
    round_to_decimals(x, decimals)
    return whole_width() + fraction_width(decimals)
}
