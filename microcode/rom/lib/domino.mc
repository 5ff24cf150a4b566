// Matrix divide and inverse.
//
// The matrix and the right-hand sides stand side by side in one tableau. A square matrix is made
// triangular by Gaussian elimination, which is exact in simple cases. A tall one is factored by
// modified Gram-Schmidt, which gives the least-squares solution. Both end in back substitution.

import lib/base, lib/work_area

/// About 1E¯14. A column that shrinks by this much was a mixture of the others.
const VANISHING = 0x3530_0000_0000_0000

/// The length of a row of the tableau, in bytes.
register row_bytes

inline cell(tableau, row, column) = tableau + row * row_bytes + column * size(long)

/// A vector is one column, and a scalar is one row of that.
routine rows_and_columns(array) -> rows, columns {
    if rank(array) > 2 { raise NEEDS_MATRIX }
    let _, rows, columns = around_axis(array, 0)
    return rows, columns
}

pub routine matrix_inverse(matrix) -> result {
    let rows, columns = rows_and_columns(matrix)
    if rows < columns { raise TOO_FEW_ROWS }
    start_shape()
    for axis in reverse 0..rank(matrix) { add_extent(extent(matrix, axis)) }
    let result = make_shaped(REAL)
    let tableau = make_tableau(matrix, rows, columns, rows)
    for row in 0..rows {
        long[cell(tableau, row, columns + row)] = ONE
        tally store
    }
    return solve(result, tableau, rows, columns, rows)
}

pub routine matrix_divide(sides, matrix) -> result {
    let rows, columns = rows_and_columns(matrix)
    let side_rows, side_count = rows_and_columns(sides)
    if side_rows != rows { raise LENGTHS_DIFFER }
    if rows < columns { raise TOO_FEW_ROWS }
    start_shape()
    add_extents(matrix, 1, rank(matrix))
    add_extents(sides, 1, rank(sides))
    let result = make_shaped(REAL)
    let tableau = make_tableau(matrix, rows, columns, side_count)
    copy_columns(cell(tableau, 0, columns), sides, rows, side_count)
    return solve(result, tableau, rows, columns, side_count)
}

routine make_tableau(matrix, rows, columns, side_count) -> tableau {
    row_bytes = (columns + side_count) * size(long)
    let tableau = elements(filled(make_vector(REAL, rows * (columns + side_count)), 0))
    copy_columns(tableau, matrix, rows, columns)
    return tableau
}

routine copy_columns(to, array, rows, columns) {
    let from, bytes = elements(as_reals(array)), columns * size(long)
    for row in 0..rows { copy_bytes(to + row * row_bytes, from + row * bytes, bytes) }
    tally_moves(rows * columns)
}

routine solve(result, tableau, rows, columns, side_count) -> result {
    if count(result) == 0 { return result }
    let least_sizes = elements(make_vector(REAL, columns))
    for column in 0..columns {
        long[least_sizes, column] = real_multiply(VANISHING, long[largest_in(tableau, column, 0, rows)].magnitude)
        tally operation, store
    }
    let triangle = tableau
    if rows == columns {
        eliminate(tableau, rows, least_sizes)
    } else {
        triangle = elements(make_vector(REAL, columns * (columns + side_count)))
        orthogonalise(triangle, tableau, rows, columns, least_sizes)
    }
    for row in reverse 0..columns {
        let solved = cell(triangle, row, columns)
        for above in 0..row {
            subtract_multiple(cell(triangle, above, columns), long[cell(triangle, above, row)], solved, size(long), side_count)
        }
        copy_bytes(elements(result) + row * side_count * size(long), solved, side_count * size(long))
        tally_moves(side_count)
    }
    return result
}

/// The place of the greatest magnitude in `column`, from row `first` down.
routine largest_in(tableau, column, first, rows) -> place {
    let largest = cell(tableau, first, column)
    for place in largest..cell(tableau, rows, 0) by row_bytes {
        if long[place].magnitude > long[largest].magnitude { largest = place }
        tally fetch
    }
    return largest
}

routine subtract_multiple(to, factor, from, step, count) {
    heed_interrupt()
    if factor == 0 { return }
    for offset in 0..count * step by step {
        long[to + offset] = real_subtract(long[to + offset], real_multiply(factor, long[from + offset]))
        tally fetch, fetch, operation, operation, store
    }
}

/// Leaves a triangle with ones on its diagonal. What lies below that is not cleared.
routine eliminate(tableau, rows, least_sizes) {
    for column in 0..rows {
        let diagonal, best = cell(tableau, column, column), largest_in(tableau, column, column, rows)
        let pivot, rest = long[best], row_bytes / size(long) - column
        if pivot.magnitude <= long[least_sizes, column] { raise SINGULAR }
        for index in 0..rest {
            long[best, index], long[diagonal, index] = long[diagonal, index], real_divide(long[best, index], pivot)
            tally fetch, fetch, operation, store, store
        }
        for row in diagonal + row_bytes..cell(tableau, rows, 0) by row_bytes {
            subtract_multiple(row, long[row], diagonal, size(long), rest)
        }
    }
}

/// Takes each column out of those after it, and notes in `triangle` how much of it each held.
routine orthogonalise(triangle, tableau, rows, columns, least_sizes) {
    for column in 0..columns {
        let basis, scale = cell(tableau, 0, column), long[largest_in(tableau, column, 0, rows)]
        if scale.magnitude <= long[least_sizes, column] { raise SINGULAR }
        // Scaled to 1 at most, so that its squares neither overflow nor vanish.
        for place in basis..cell(tableau, rows, 0) by row_bytes {
            long[place] = real_divide(long[place], scale)
            tally fetch, operation, store
        }
        let square = column_product(basis, basis, rows)
        for later in column + 1..row_bytes / size(long) {
            let share = real_divide(column_product(basis, cell(tableau, 0, later), rows), square)
            subtract_multiple(cell(tableau, 0, later), share, basis, row_bytes, rows)
            long[cell(triangle, column, later)] = real_divide(share, scale)
            tally operation, operation, store
        }
    }
}

routine column_product(a, b, rows) -> sum {
    let sum = 0
    for offset in 0..rows * row_bytes by row_bytes {
        sum = real_add(sum, real_multiply(long[a + offset], long[b + offset]))
        tally fetch, fetch, operation, operation
    }
    return sum
}
