//! What each of the machine's panels shows, a paragraph on a line.

use super::panels::{CONTROL, DEFERRED, DESCRIPTORS, NAME_TABLE};
use crate::machines::interface::{INTERNAL_FORM, STACK};

const MAPPING: &str = "VA+2 R=2 3 D=3 1 is an array whose first element is number 2, from 0, of VA, the value array of A. \
R is the length of each axis, and D (delta) the step along it. A J-vector, such as ⍳5, is evenly spaced integers that take no storage: \
it has `from` and its first element.";

const QS_HELP: &str = "QS is the instruction buffer. The D-machine (deferral) puts off array work by writing it here, \
and the E-machine (execution) runs it once for each element that is needed.
OP is the operation, and VALUE its operand. LINK counts entries: forward for a jump, and otherwise back. \
AUX is the access mask, with a 1 for each iteration that the entry follows, and the innermost last.
S pushes a scalar. FA fetches an array element, A pushes an element's address, and J an element of a J-vector. \
An I in front (IFA, IA, IJ, IXL, ISC) means that the entry has not yet been initialized for its iterations.
OP applies a scalar operator, and GOP one of a general dyadic form, or outer product. OP ASGN assigns an element. \
IRD and IRP (intermediate result, by descriptor or by pointer) only note a shape, and become NIL, which does nothing.
RED begins a reduction. SGV pushes a segment as a value, MIT (mark and iterate) repeats it, and SG runs a segment once. \
SCODE names a segment by its first and last entries. CY cycles to the next turn, and LVE leaves.
XT is an index temporary: XCODE gives a subscript, its largest value, and whether it has changed. \
XL (index load) pushes a counter, SC (segment, conditional) works out a subscript if it may have changed, and XS (index store) puts one in an XT.
JMP jumps, and J1 jumps on a 1. CAS chooses a case. POP drops the top value, DUP duplicates it, VXC exchanges the top two, and ORG pushes the index origin.
NT and QT are control words, which tie an axis to a counter in IS or in an XT; NLT and QLT are an array's last. \
QCODE gives the bytes that the axis has added to the address, and its step.";

const DESCRIPTORS_HELP: &str = "A descriptor says how to find the elements of an array. \
Taking, dropping, reversing and transposing change only a descriptor, which is called beating.
@ gives its name or the end of its address. RC is its reference count. One marked `shape` has no elements.";

const CONTROL_HELP: &str = "LS is the location counter stack, with an entry for each running segment of code, the latest first. \
D marks one of the D-machine (deferral), and E one of the E-machine (execution), which is in QS, the instruction buffer.
REL is the relative place of the current instruction, ORG the segment's origin, and LEN its length. IS marks a segment that an iteration repeats.
IS is the iteration stack: the loops over elements, the innermost first. CTR is the counter, from 0, and MAX its maximum. \
DIR (direction) is 1 if it counts down. CH is 1 if it changed for this turn. MRK marks the outermost loop of a nest.";

const NAME_TABLE_HELP: &str = "NT is the name table: what each name means now.
The tags are UT (undefined), ST (scalar), JT (J-vector: evenly spaced integers that take no storage), \
DT (descriptor of an array), FT (function) and LABEL. @ gives the descriptor.";

const STACK_HELP: &str = "VS is the value stack, with its top first. An operator finds its left operand on top.
The tags are ST (scalar), SGT (segment: work that waits in QS, the instruction buffer, whose result has the shape R), NPT (name pointer), \
AT (address to be assigned to) and RT (reduction accumulator, not yet used).
ELIDED is an empty subscript, and BEATEN one that has been folded into a descriptor. The E-machine shows a character as its code.
A dim entry is what a name meant before a call hid it: UT (undefined), JT (J-vector), DT (array descriptor), FT (function), LABEL or SETTING.";

const CODE_HELP: &str = "The line as the D-machine (deferral) runs it: Polish code, with each operator after its operands.
LDS, LDJ, LDCON and LDSEG load a scalar, a J-vector, a constant array and an empty subscript. LDN loads a name, and LDNF fetches its value. \
ASGN assigns, and ASGNV leaves the value too. SUBS subscripts, RED reduces, and GDF (general dyadic form) is the outer product. \
DO calls a function, and DOI evaluates immediately. The sentence for a step says what any other does.";

pub fn panel_help(title: &str) -> Option<&'static str> {
    static WITH_MAPPING: std::sync::LazyLock<[String; 2]> =
        std::sync::LazyLock::new(|| [QS_HELP, DESCRIPTORS_HELP].map(|help| format!("{help}\n{MAPPING}")));
    match title {
        DEFERRED => Some(&WITH_MAPPING[0]),
        DESCRIPTORS => Some(&WITH_MAPPING[1]),
        CONTROL => Some(CONTROL_HELP),
        NAME_TABLE => Some(NAME_TABLE_HELP),
        STACK => Some(STACK_HELP),
        INTERNAL_FORM => Some(CODE_HELP),
        _ => None,
    }
}
