// What every array primitive uses.
//
// `arrays` is the module that each ROM supplies, to say how it keeps arrays:
//   kind(a), count(a), rank(a), extent(a, axis), elements(a)
//   new_scalar(kind), new_vector(kind, length), new_array(kind, count, shape), new_like(kind, a)
//   retain(a), release(a), is_expendable(a)

pub import arrays
pub import lib/axes, lib/cells, lib/convert, lib/errors, lib/functions, lib/move, lib/real
pub import lib/settings, lib/tallies, lib/temporaries, lib/tolerance
