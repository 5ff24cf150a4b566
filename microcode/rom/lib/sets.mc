// Vectors as sets. Each function searches once, and so takes the time of lib/search.

import lib/base, lib/catenate, lib/compress, lib/search, lib/shape

/// The elements that are where index-of first finds them.
pub routine unique(array) -> vector {
    let list = as_list(array)
    let marks = index_of(list, list)
    for index in 0..count(marks) {
        int[elements(marks), index] = int[elements(marks), index] == index + index_origin
        tally fetch, operation, store
    }
    return replicate(marks, list, 0)
}

pub routine excluding(a, b) -> vector {
    let list = as_list(a)
    let marks = member(list, b)
    for place in elements(marks)..end_of(marks) by size(int) {
        int[place] ^= 1
        tally fetch, operation, store
    }
    return replicate(marks, list, 0)
}

pub routine intersection(a, b) -> vector {
    let list = as_list(a)
    return replicate(member(list, as_list(b)), list, 0)
}

pub routine union(a, b) -> vector {
    let list = as_list(a)
    return catenate(list, excluding(b, list), 0)
}

routine as_list(array) -> vector {
    if rank(array) > 1 { raise NEEDS_VECTOR }
    return ravel(array)
}
