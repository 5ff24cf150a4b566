// What QS holds: the E-machine's instructions (table 3), and the words that they keep there.

import lib/cells

/// An entry of QS. Its links count bytes from the entry itself, so that code can be moved.
pub record Entry {
    op: byte
    yields: byte    // the kind of its result. INTEGER is a hope, which an overflow may spoil
    function: half  // of an operator. In a bound leaf, how many entries on its control block ends
    array: word     // a counted reference to a descriptor, or 0
    link: word      // forward for a jump, and otherwise back
    blame: word     // where the D-machine was in its code when it deferred this
    aux: long       // the access mask, whose bit n stands for iteration n from the outside; or a scalar
    place: int      // the index unit's: the address of the latest element, and the step to the next
    stride: int
}

/// A leaf that does not follow the innermost iteration keeps its element until a subscript changes.
pub record HeldLeaf {
    held_leaf_head: area(8)
    held: long
}

/// SCODE, the value of SG, SGV and SC: a segment that starts `back` bytes before the entry.
pub record SegmentCode {
    segment_code_head: area(24)
    back: int
    bytes: int
}

/// XS stores a subscript in the XT at its link, and sets bit `aux` in the first XT's `changed`.
pub record IndexStore {
    index_store_head: area(24)
    to_first: int
    least: int  // the subscript that means the first element
}

/// XT: one subscript of a pseudo-iteration stack. Only the first of a stack uses the first three.
pub record Accumulator {
    accumulator_head: area(8)
    stack_depth: word
    subscripted_bytes: word  // of the segment just before it, which the stack controls
    changed: long            // X3: the change bits of the whole stack
    subscript_now: int       // X1
    subscript_limit: int     // X2 + 1
}

/// A word of an iteration control block, which binds one axis of a leaf to one iteration.
pub record Control {
    control_head: area(8)
    counter_at: word   // INX: the address of the iteration's counter, in IS or in an XT
    is_last: word
    change_bit: long
    partial: int       // Q1: what this axis has added to the address
    del: int           // Q2
}

pub enum {
    // These have a descriptor and a mask, and are called leaves. An I means "not yet bound".
    E_IJ        // push an element of a J-vector
    E_IFA       // fetch an element of an array
    E_IA        // push the address of an element
    E_IXL       // push an iteration's counter, as a subscript
    E_IRD       // note the shape of a result

    // These have a mask
    E_ISC       // work out a subscript, if an iteration that it follows has changed
    E_MIT       // start an iteration, and a segment for it to repeat
    E_IRP       // note that a result has the shape of an operand
    E_MONADIC   // OP, with a monadic scalar function

    E_S         // push a scalar
    E_NIL, E_SC, E_SG, E_SGV, E_JMP, E_J1, E_RED, E_CAS
    E_POP, E_DUP, E_VXC, E_ORG, E_CY, E_LVE, E_XS

    // Not instructions: a subscript, and control words for IS and for a pseudo-iteration stack
    E_XT, E_NT, E_QT

    E_ASGN = 31  // plus a kind: OP ASGN, which stores an element

    // The leaves once they are bound. E_HELD is added unless one follows the innermost iteration.
    E_J = 40
    E_FA = 40    // plus a kind
    E_A = 43
    E_XL = 45

    E_OP = 56    // plus a function: OP or GOP, with a dyadic one. These have a mask too
}

pub const E_HELD = 8

/// In the `function` of an operator, it makes OP into GOP.
pub const GENERAL = 0x100

/// What XS does with a subscript that is out of range.
pub enum { CHECKED, WRAPPED }

pub inline is_leaf(entry) = entry.op <= E_IRD
pub inline has_mask(entry) = entry.op < E_S or entry.op >= E_OP

/// Makes an entry as it was before the E-machine ran it.
pub routine unbind(entry) {
    match entry.op {
        E_J, E_J + E_HELD => entry.op = E_IJ
        E_FA + INTEGER, E_FA + REAL, E_FA + CHARACTER => entry.op = E_IFA
        E_FA + E_HELD + INTEGER, E_FA + E_HELD + REAL, E_FA + E_HELD + CHARACTER => entry.op = E_IFA
        E_A, E_A + E_HELD => entry.op = E_IA
        E_XL, E_XL + E_HELD => entry.op = E_IXL
        E_SC => entry.op = E_ISC
        E_NIL => if entry.array != 0 { entry.op = E_IRD } else { entry.op = E_IRP }
        else => {}
    }
}
