// The four stacks and the name table (section IV.B). The thesis keeps them in registers, apart
// from the memory M. Here they lie above the workspace, and take none of it.

import lib/cells, lib/work_area
pub import entries

/// An entry of VS or NT.
pub record Item {
    mark: word        // the tag
    descriptor: word  // for a tag from SGT on: a counted reference, or 0
    value: long
}

/// An item with the tag SGT: an array expression that waits in QS. Its `descriptor` gives the
/// shape, unless the segment is one array, whose own descriptor does.
pub record Segment {
    segment_head: area(8)
    start: word
    end: word
}

/// The tags of appendix IV-A. For ST, a scalar, the tag is the scalar's kind.
pub enum {
    UT             // undefined
    ADDRESS = 5    // the E-machine's AT: where an element is to be stored
    SCODE          // the E-machine's SGT: the SGV that names a segment
    RT             // the accumulator of a reduction, before its first element
    ELIDED = 8     // an empty subscript
    BEATEN         // a scalar subscript that has done its work
    NPT            // a name
    AT             // a name to be assigned through the subscripts under it
    LABEL
    SETTING        // a system variable that a call has saved
    SGT = 16       // a segment of QS
    JT             // a J-vector
    DT             // an array
    FT             // a function
}

pub inline is_scalar(item) = item.mark <= CHARACTER
pub inline is_segment(item) = item.mark == SGT

/// An entry of IS: one iteration.
pub record Level {
    counter: int     // CTR
    most: int        // MAX
    last: int        // where the counter stops: MAX, or 0 if it counts down
    increment: int   // DIR, as 1 or -1
    is_marked: word  // MRK: whether it is the outermost of its nest
    bit: long        // what stands for it in an access mask, and among the change bits
}

/// An entry of LS for a segment of QS.
pub record Activation {
    activator: word      // the entry that started it, or 0 if the D-machine did
    segment_start: word  // ORG
    segment_limit: word
    is_repeated: word    // IS: whether an iteration repeats it
    outer_changes: long  // NWT: the change bits of the segment that started it
}

/// A longer segment is evaluated before it is used, which bounds what the E-machine stacks.
pub const MOST_DEFERRED = 100
const MOST_LEVELS = 256
pub const MOST_NAMES = 0x4000

/// VS and IS point at their top entries, and QS past its last.
pub register vs, vs_base, vs_limit
pub register qs, qs_base, qs_limit
pub register is, is_base
pub register ls, ls_base, ls_limit
pub register nt
/// How many entries of NT may be in use.
pub register names

pub const STACK_FULL = "WS FULL: calls or expressions are nested too deeply for the stacks"

/// Shares out the memory from `first` to `limit`. A stack's base is its top when it is empty.
pub routine lay_out_registers(first, limit) {
    nt = first
    is_base = nt + MOST_NAMES * size(Item)
    qs_base = is_base + MOST_LEVELS * size(Level)
    let quarter = ((limit - qs_base) >> 2) & -size(Entry)
    ls_base = qs_base + quarter
    vs_base = ls_base + quarter
    qs_limit = ls_base - size(Entry)
    ls_limit = vs_base - (MOST_DEFERRED / 2) * size(Activation)
    vs_limit = limit - 4 * MOST_DEFERRED * size(Item)
    vs, qs, is, ls = vs_base, qs_base, is_base, ls_base
}

pub inline named(name) = nt + name * size(Item)

/// What one axis of an operand becomes in a selection: element i of the result along `target`
/// is element `offset` + i × `direction` of the operand.
pub record Cut {
    offset: int
    direction: int
    target: int  // or NO_AXIS
}

pub const NO_AXIS = -1

/// The machine's fixed places in M.
pub record Work {
    free_descriptors: area((MOST_AXES + 1) * size(word))  // a list for each rank
    cuts: area(MOST_AXES * size(Cut))
    steps: area(MOST_AXES * size(int))
}

pub const WORK = LIBRARY_END
pub const BOTM = (WORK + size(Work) + 7) & -8
pub const LEAST_WORKSPACE = 0x4000
