// The primitives and system functions beyond those of lib/functions. Every machine's scanner or
// compiler takes them from here.

/// A valence. ASSIGNED is for what a niladic name does when it stands before ←.
enum { NILADIC, MONADIC, DYADIC, ASSIGNED }

/// These may be added to a valence.
enum {
    WITH_AXIS = 4    // it may be given an axis in brackets
    HAS_EFFECTS = 8  // it changes more than its result, so it is done just once, and in its turn
    BY_HOST = 16     // its routine is the host's service of that name
}

/// A row is a glyph or a ⎕ name, a valence, and a name for the routine: an arm in lib/declared, and
/// on the CRMS machine a function of the APL library. A row may also give a primitive of
/// lib/functions a valence that it lacks.
pub table DECLARATIONS = [
    "⍬", NILADIC, "ZILDE",
    "⍪", MONADIC, "TABLE",
    "⍪", DYADIC + WITH_AXIS, "CATENATE_FIRST",
    "≡", MONADIC, "DEPTH",
    "≡", DYADIC, "MATCH",
    "≢", MONADIC, "TALLY",
    "≢", DYADIC, "NOT_MATCH",
    "⊢", MONADIC, "UNCHANGED",
    "⊢", DYADIC, "RIGHT_ARGUMENT",
    "⊣", MONADIC, "UNCHANGED",
    "⊣", DYADIC, "LEFT_ARGUMENT",
    "∪", MONADIC, "UNIQUE",
    "∪", DYADIC, "UNION",
    "∩", DYADIC, "INTERSECTION",
    "~", DYADIC, "EXCLUDING",
    "⍷", DYADIC, "FIND",
    "⍋", DYADIC, "COLLATE_UP",
    "⍒", DYADIC, "COLLATE_DOWN",

    "⎕A", NILADIC, "CAPITALS",
    "⎕FI", MONADIC, "NUMBERS_IN",
    "⎕VI", MONADIC, "VALIDITY",
    "⎕EA", DYADIC + HAS_EFFECTS, "ALTERNATE",
    "⎕ES", MONADIC + HAS_EFFECTS + BY_HOST, "SIGNAL",
    "⎕ES", DYADIC + HAS_EFFECTS + BY_HOST, "SIGNAL_MESSAGE",
    "⎕TC", NILADIC + BY_HOST, "TERMINAL_CONTROLS",
    "⎕AI", NILADIC + HAS_EFFECTS + BY_HOST, "ACCOUNT",
    "⎕DL", MONADIC + HAS_EFFECTS + BY_HOST, "DELAY",
    "⎕NL", MONADIC + BY_HOST, "NAME_LIST",
    "⎕NL", DYADIC + BY_HOST, "NAME_LIST",
    "⎕LX", NILADIC + BY_HOST, "LATENT_EXPRESSION",
    "⎕LX", ASSIGNED + BY_HOST, "SET_LATENT_EXPRESSION",
    "⎕CSV", MONADIC + HAS_EFFECTS + BY_HOST, "READ_TABLE",
    "⎕CSV", DYADIC + HAS_EFFECTS + BY_HOST, "READ_COLUMNS",
]

const COLUMNS = 3

/// A row's code is its place, counted from here.
pub const FIRST_DECLARED = 0x40
pub const DECLARED_LIMIT = FIRST_DECLARED + size(DECLARATIONS) / COLUMNS

inline column(code, number) = DECLARATIONS[(code - FIRST_DECLARED) * COLUMNS + number]

pub inline declared_spelling(code) = column(code, 0)
pub inline declared_valence(code) = column(code, 1) & ASSIGNED
pub inline declared_routine(code) = column(code, 2)

pub inline declared_with_axis(code) = column(code, 1) & WITH_AXIS
pub inline declared_with_effects(code) = column(code, 1) & HAS_EFFECTS
pub inline declared_by_host(code) = column(code, 1) & BY_HOST

pub inline declared_arguments(code) -> count {
    let valence = declared_valence(code)
    if valence == ASSIGNED { return 1 }
    return valence
}

/// These give the code of a spelling's row, or 0.
pub inline function_row(spelling, arguments) = find_row(spelling, arguments)
pub inline assignment_row(spelling) = find_row(spelling, ASSIGNED)

/// The assembler keeps one copy of a string, so addresses can be compared.
routine find_row(spelling, valence) -> code {
    for first in 0..size(DECLARATIONS) by COLUMNS {
        if DECLARATIONS[first] == spelling and (DECLARATIONS[first + 1] & ASSIGNED) == valence {
            return FIRST_DECLARED + first / COLUMNS
        }
    }
    return 0
}
