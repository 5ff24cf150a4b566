// What the thesis leaves open: input and output, system variables and system functions.

import compact, control, descriptors, evaluate, immediate, lib/base, lib/compiled, lib/display
import lib/printer, lib/system, locations, names, registers, stacks

/// OUTPUT displays the top value, and drops it.
pub routine output() {
    display(as_array(vs))
    drop_temporaries()
    discard()
}

/// PUT: one of several values that have semicolons between them.
pub routine output_among_others(is_last) {
    display_among_others(as_array(vs), is_last)
    discard()
    if not is_last { return }
    put('\n')
    begin_statement()
}

/// LDSYS pushes a system variable, or the input that ⎕ or ⍞ asks for.
pub routine load_system(variable) {
    if variable == QUAD or variable == QUOTE_QUAD { forbid_restart() }
    // Descriptors on the free lists would otherwise count as used.
    if variable == WORKSPACE_AVAILABLE { compact() }
    match variable {
        QUAD => activate_text(compile_input(), TYPED, 0)
        LINE_COUNTER => replace(0, line_counter())
        else => replace(0, system_value(variable))
    }
}

/// STSYS assigns the top value to a system variable. The value stays.
pub routine store_system(variable) {
    assign_system(variable, as_array(vs))
    drop_temporaries()
}

/// EXEC is ⍎: it has the text on top compiled, and starts that code.
pub routine execute_text(is_statement) {
    activate_text(compile_text(as_array(vs), is_statement), EVALUATED, 1)
}

/// Gets the top `items` ready for a function that changes the world outside.
pub routine commit(items) {
    for depth in 0..items { as_array(item(depth)) }
    drop_temporaries()
    forbid_restart()
}

/// LIB1: a monadic function that has no instruction of its own.
pub routine other_monadic(function) {
    if function == FIX { commit(1) }
    match function {
        NAME_CLASS => replace(1, for_each_name(as_array(vs), name_class))
        EXPUNGE => replace(1, for_each_name(as_array(vs), erase))
        FIX => replace(1, fix(as_array(vs), define))
        I_BEAM => replace(1, i_beam(only_integer(as_array(vs)), line_counter()))
        else => monadic_at_once(function)
    }
}

/// LIB2: a dyadic function that has no instruction of its own.
pub routine other_dyadic(function) {
    if function == WRITE_FILE or function == APPEND_FILE { commit(2) }
    dyadic_at_once(function, LAST_AXIS)
}
