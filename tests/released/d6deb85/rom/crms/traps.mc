// The traps of appendix II. An instruction raises one before it has changed anything.

pub inline trap(class, number) = (class << 8) + number

pub enum {
    STACK_OVERFLOW = trap(1, 1), STORAGE_OVERFLOW
    STEPPED = trap(2, 1), CALL_TRACED, RETURN_TRACED, AT_BREAKPOINT
    BAD_PROCEDURE_ADDRESS = trap(3, 1), BAD_STACK_ADDRESS, BAD_DATA_ADDRESS, MISSING_OPERAND
    UNKNOWN_DESCRIPTOR, DOUBLE_INDIRECTION, MALFORMED_MEMREF, UNDEFINED_MEMREF
    UNDEFINED_GENSCALAR, BAD_SAVED_OPNO, UNDEFINED_ETC, RETURN_FROM_BOTTOM
    ATTENTION_WANTED = trap(4, 0)
    RANK_ERROR = trap(5, 0)
    LENGTH_ERROR = trap(6, 0)
    TYPE_ERROR = trap(7, 0)
    INTEGER_OVERFLOW = trap(8, 1), EXPONENT_UNDERFLOW, EXPONENT_OVERFLOW, ZERO_DIVISOR, DOMAIN_ERROR
    WRONG_SUBSCRIPT_COUNT = trap(9, 1), INDEX_ERROR
    VALUE_ERROR = trap(10, 0)
}

/// Not a trap: the SIMPLE processor has given a command.
pub const COMMANDED = 0
