// The internal form of a statement (sections I.1 to I.3): its items in reverse order.

import lib/cells, lib/settings, lib/system

/// A row of lib/declarations has a class of its own, a digit for its valences as in CODES, and its code.
pub bits Token { class: 12..=15, valences: 8..=11, declaration: 0..=7 }

pub enum { MARKER = 0x0, TAIL = 0x1, NAME = 0x2, SYSTEM_NAME = 0x3, LITERAL = 0x7, OPERATOR_CODE = 0x8, DECLARED_CODE = 0x9, SEPARATOR = 0xC }

pub const END_OF_STATEMENT = 0x0A00
/// ⋄ ends a statement, but not its line.
pub const DIAMOND = 0x0B00
/// Stands for a line that could not be scanned. The next halfword is the error.
pub const FAULT = 0x0F00
pub const TAIL_MARKER = 0x1000_0000

pub inline ends_statement(token) = token == END_OF_STATEMENT or token == DIAMOND

/// A scalar literal is D S. A vector is D H N S. One too long for its H and N has 0 for both,
/// and then a fullword N.
pub record Literal {
    literal_descriptor: half { mode: 0..=3, is_vector: 5 }
    scalar_data: area
    literal_halfwords: half
    literal_count: half
    vector_data: area
    long_count: word
    long_data: area
}

pub const SCALAR_LITERAL = 0x7200
pub const VECTOR_LITERAL = 0x7220
pub table MODES[CHARACTER + 1] = [INTEGER: 0x2, REAL: 0x3, CHARACTER: 0x8]

/// Tables 1 and 2. The second digit of an operator is 1 if it is dyadic, 2 if monadic, 3 if both.
pub table CODES[256] = [
    '∧': 0x8101, '∨': 0x8102, '⍲': 0x8103, '⍱': 0x8104, '<': 0x8105, '≤': 0x8106, '=': 0x8107,
    '≥': 0x8108, '>': 0x8109, '≠': 0x810A, '↑': 0x810B, '↓': 0x810C, '∊': 0x810D, '⊥': 0x810E,
    '⊤': 0x810F, '/': 0x8110, '⌿': 0x8111, '\\': 0x8112, '⍀': 0x8113, '∘': 0x8114, '.': 0x8115,

    '~': 0x8201, '⍋': 0x8202, '⍒': 0x8203, '⍎': 0x8204, '→': 0x8205, '⍨': 0x82FF,

    '+': 0x8301, '-': 0x8302, '←': 0x8303, '×': 0x8304, '÷': 0x8305, '⌈': 0x8306, '⌊': 0x8307,
    '|': 0x8308, '*': 0x8309, '⍟': 0x830A, '○': 0x830B, '!': 0x830C, '?': 0x830D, '⍳': 0x830E,
    '⍴': 0x830F, ',': 0x8310, '⌽': 0x8311, '⊖': 0x8312, '⍉': 0x8313, '⌹': 0x8314, '⍕': 0x8315,
    '⌶': 0x8316,

    '(': 0xC001, ')': 0xC002, '[': 0xC003, ']': 0xC004, ';': 0xC005,
]

pub enum { NAME_CLASS_CODE = 0x8206, EXPUNGE_CODE, CANONICAL_CODE, FIX_CODE, READ_CODE, UNICODE_CODE }
pub enum { WRITE_CODE = 0x8116, APPEND_CODE }

pub inline system_token(variable) = (SYSTEM_NAME << Token.class) + variable
pub inline system_variable(token) = token & 0xFFF

/// Each system name that is not in lib/declarations, and its token.
pub table SYSTEM_NAMES = [
    "⎕", system_token(QUAD),
    "⎕IO", system_token(ORIGIN),
    "⎕CT", system_token(TOLERANCE),
    "⎕PP", system_token(PRECISION),
    "⎕PW", system_token(WIDTH),
    "⎕RL", system_token(LINK),
    "⎕PR", system_token(PROMPT),
    "⎕LC", system_token(LINE_COUNTER),
    "⎕TS", system_token(TIME_STAMP),
    "⎕AV", system_token(ATOMIC_VECTOR),
    "⎕WA", system_token(WORKSPACE_AVAILABLE),
    "⎕NC", NAME_CLASS_CODE,
    "⎕EX", EXPUNGE_CODE,
    "⎕CR", CANONICAL_CODE,
    "⎕FX", FIX_CODE,
    "⎕READ", READ_CODE,
    "⎕WRITE", WRITE_CODE,
    "⎕APPEND", APPEND_CODE,
    "⎕UCS", UNICODE_CODE,
]
