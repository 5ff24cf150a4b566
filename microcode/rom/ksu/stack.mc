// The operator stack, and the syntactical types of what is on it (table 5a).

import lib/cells, lib/functions, lib/storage, tokens, values

pub enum {
    // The paper's seven types (table 5a).
    NULL, OPERATOR, OPERAND, DYADIC_FUNCTION, CLOSING, OPENING, SEMICOLON
    // The rest of the language.
    ARROW, SLASH_OPERATOR, DOT, PRODUCT
    // These are acted on at once, so nothing is ever pushed above them.
    MONADIC_FUNCTION, NILADIC_FUNCTION, TARGET, BRANCH, END
    TYPES
    // The scanner pushes these as operators, and they are never on top for a decision: the f of f/, and ⍨.
    REDUCTION = TYPES, COMMUTING
}

/// `detail` is an operand's internal name, if it came straight from one; a separator's code; or
/// the low half of NB just after an operator or function, so that an error can point at it.
/// `content` is an operand's value, a function's block or an operator's axis, and is a reference.
pub record Item {
    head: word { detail: 0..=15, primitive: 16..=23, type: 24..=31 }
    content: address
}

/// The detail of an operand that has just been assigned, and so is not displayed.
pub const ASSIGNED = 1

pub inline head(type, primitive) = (type << 24) + (primitive << 16)

/// The item `depth` below the top.
pub inline item(depth) = stack + depth * size(Item)

/// The caller has reserved the room.
pub inline push(head, content) {
    stack -= size(Item)
    stack.head = head
    stack.content = content
}

/// Takes items off without releasing their contents.
pub inline pop(items) {
    stack += items * size(Item)
}

pub inline discard() {
    let content = stack.content
    pop(1)
    if content != 0 { release(content) }
}

/// Replaces the top `items` with an operand, whose reference the stack takes over.
pub routine replace(items, value) {
    for _ in 0..items { discard() }
    push(head(OPERAND, 0), value)
}

pub const FIRST_OPERATOR = 0x8100
inline place(glyph) = CODES[glyph] - FIRST_OPERATOR
inline operator(primitive) = head(OPERATOR, primitive)

pub table OPERATOR_HEADS[0x220] = [
    place('+'): operator(PLUS), place('-'): operator(MINUS), place('×'): operator(TIMES),
    place('÷'): operator(DIVIDE), place('⌈'): operator(MAXIMUM), place('⌊'): operator(MINIMUM),
    place('|'): operator(RESIDUE), place('*'): operator(POWER), place('⍟'): operator(LOGARITHM),
    place('○'): operator(CIRCLE), place('!'): operator(BINOMIAL), place('<'): operator(LESS),
    place('≤'): operator(NOT_GREATER), place('='): operator(EQUAL), place('≥'): operator(NOT_LESS),
    place('>'): operator(GREATER), place('≠'): operator(NOT_EQUAL), place('∧'): operator(AND),
    place('∨'): operator(OR), place('⍲'): operator(NAND), place('⍱'): operator(NOR),
    place('~'): operator(TILDE), place('?'): operator(QUERY), place('⍳'): operator(IOTA),
    place('⍴'): operator(RHO), place(','): operator(COMMA), place('↑'): operator(TAKE),
    place('↓'): operator(DROP), place('⌽'): operator(ROTATE), place('⊖'): operator(ROTATE_FIRST),
    place('⍉'): operator(TRANSPOSE), place('∊'): operator(MEMBER), place('⍋'): operator(GRADE_UP),
    place('⍒'): operator(GRADE_DOWN), place('⊥'): operator(DECODE), place('⊤'): operator(ENCODE),
    place('⌹'): operator(DOMINO), place('⍕'): operator(FORMAT), place('⍎'): operator(EXECUTE),
    place('∘'): operator(JOT), place('⌶'): operator(I_BEAM), place('⍨'): operator(COMMUTE),
    NAME_CLASS_CODE - FIRST_OPERATOR: operator(NAME_CLASS),
    EXPUNGE_CODE - FIRST_OPERATOR: operator(EXPUNGE),
    CANONICAL_CODE - FIRST_OPERATOR: operator(CANONICAL),
    FIX_CODE - FIRST_OPERATOR: operator(FIX),
    READ_CODE - FIRST_OPERATOR: operator(READ_FILE),
    UNICODE_CODE - FIRST_OPERATOR: operator(UNICODE),
    WRITE_CODE - FIRST_OPERATOR: operator(WRITE_FILE),
    APPEND_CODE - FIRST_OPERATOR: operator(APPEND_FILE),

    place('/'): head(SLASH_OPERATOR, SLASH), place('⌿'): head(SLASH_OPERATOR, SLASH_FIRST),
    place('\\'): head(SLASH_OPERATOR, BACKSLASH), place('⍀'): head(SLASH_OPERATOR, BACKSLASH_FIRST),
    place('.'): head(DOT, 0), place('←'): head(ARROW, 0), place('→'): head(BRANCH, 0),
]

pub inline operator_head(token) = OPERATOR_HEADS[token - FIRST_OPERATOR]
