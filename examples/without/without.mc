// A~B: the elements of A that are not in B.

import lib/base, lib/compress, lib/scalar, lib/search, lib/shape

pub routine without(a, b) -> result {
    if rank(a) > 1 { raise NEEDS_VECTOR }
    a = ravel(a)
    // A primitive may overwrite an argument that nothing else refers to, and `a` is needed again.
    retain(temporary(a))
    return replicate(monadic_scalar(TILDE, member(a, b)), a, 0)
}
