// The D-machine (section IV.D), which takes Polish code from M and defers all that it can.

import append, assign, beat, control, declared, descriptors, drag, evaluate, expansions, immediate, in_place
import lib/base, lib/compiled, lib/tracing, locations, names, recovery, registers, stacks, subscript, system, watch

/// The instructions, each a byte. The comments give their operands; K says which axis.
pub enum {
    // Scalar functions (table 1-2). The library's number for one is added to one of these.
    D_DYADIC = 0x00
    D_MONADIC = 0x20

    // Loads, assignments and control (table 1-1)
    D_LDS = 0x40  // kind, element
    D_LDSEG       // pushes the empty segment
    D_LDJ         // length, first element, step
    D_LDCON       // kind, length, elements
    D_LDN         // name
    D_LDNF        // name
    D_ASGN, D_ASGNV
    D_JMP         // distance
    D_JMP1        // distance
    D_LEAVE, D_RETURN
    D_DO          // how many arguments
    D_DOI

    // Operators on whole arrays (table 1-3)
    D_TAKE = 0x50, D_DROP
    D_REV         // K
    D_TRANS, D_BASE, D_REP, D_GDU, D_GDD
    D_CAT         // K
    D_RAV, D_URHO, D_DRHO, D_UIOTA
    D_ROT         // K
    D_EPS, D_DIOTA
    D_CMPRS       // K
    D_EXPND       // K
    D_SUBS        // how many subscripts
    D_RED         // K, function
    D_GDF         // function
    D_DEAL

    // What the thesis leaves open
    D_UTRANS = 0x70
    D_INNER       // two functions
    D_SCAN        // K, function
    D_LIB1        // function
    D_LIB2        // function
    D_LDSYS       // system variable
    D_STSYS       // system variable
    D_EXEC        // whether it is a whole statement
    D_OUTPUT
    D_PUT         // whether it is the last value of its statement
    D_POP, D_GO, D_ESCAPE, D_FAIL
    D_DECL        // K, the code of a row in lib/declarations
    D_WINDOW      // K, function
    D_SWAP        // K
    D_DUP         // K
    D_TRY
    D_TRACE       // a Watch
    D_STOP        // a Watch
    D_RENEW       // a trace or stop vector has been assigned, so code without a Watch may be out of date
}

pub routine execute_instruction() {
    let opcode = operand(byte)
    match opcode {
        each D_DYADIC + PLUS..=D_DYADIC + NOR => dyadic_operator(opcode - D_DYADIC)
        D_MONADIC + PLUS..=D_MONADIC + BINOMIAL, D_MONADIC + TILDE => monadic_operator(opcode - D_MONADIC)
        D_MONADIC + QUERY => monadic_at_once(QUERY)

        D_LDS => load_scalar()
        D_LDSEG => push(ELIDED, 0)
        D_LDJ => replace(0, temporary(new_j_vector(operand(word), operand(int), operand(small))))
        D_LDCON => load_constant()
        D_LDN => push(NPT, operand(half))
        D_LDNF => fetch_named(named(operand(half)))
        D_ASGNV => assign(1)
        D_ASGN => {
            assign(0)
            end_with(discard)
        }
        D_JMP => jump(operand(int))
        D_JMP1 => {
            jump_if(operand(int))
            begin_statement()
        }
        D_LEAVE => leave_text()
        D_RETURN => if not return_from_function() { go_on_without_result() }
        D_DO => call(operand(byte))
        D_DOI => evaluate_operators(vs)

        D_TAKE => take_or_drop(TAKE)
        D_DROP => take_or_drop(DROP)
        D_REV => reverse_along(operand(byte))
        D_TRANS => transpose_by_places()
        D_BASE => dyadic_at_once(DECODE, LAST_AXIS)
        D_REP => dyadic_at_once(ENCODE, LAST_AXIS)
        D_GDU => monadic_at_once(GRADE_UP)
        D_GDD => monadic_at_once(GRADE_DOWN)
        D_CAT => catenate_top(operand(byte), assigned_next())
        D_RAV => ravel_top()
        D_URHO => dimension()
        D_DRHO => restructure()
        D_UIOTA => interval()
        D_ROT => rotate_along(operand(byte))
        D_EPS => search_for(MEMBER)
        D_DIOTA => search_for(IOTA)
        D_CMPRS => compress_along(operand(byte))
        D_EXPND => expand_along(operand(byte))
        D_SUBS => if vs.mark == NPT { select_target(operand(byte)) } else { subscript_top(operand(byte)) }
        D_RED => reduce_along(operand(byte), operand(byte))
        D_GDF => outer_form(operand(byte))
        D_DEAL => dyadic_at_once(QUERY, LAST_AXIS)

        D_UTRANS => reverse_axes()
        D_INNER => inner_form(operand(byte), operand(byte))
        D_SCAN => fold_at_once(BACKSLASH, operand(byte), operand(byte))
        D_LIB1 => other_monadic(operand(byte))
        D_LIB2 => other_dyadic(operand(byte))
        D_DECL => apply_row(operand(byte), operand(byte))
        D_WINDOW => windows_at_once(operand(byte), operand(byte))
        D_SWAP => swap_operands(operand(byte))
        D_DUP => repeat_operand(operand(byte))
        D_LDSYS => load_system(operand(byte))
        D_STSYS => store_system(operand(byte))
        D_EXEC => execute_text(operand(byte))
        D_TRY => attempt()
        D_TRACE => trace(pc.ending)
        D_STOP => heed_stop()
        D_RENEW => class_changes += 1
        D_OUTPUT => end_with(output)
        D_PUT => output_among_others(operand(byte))
        D_POP => end_with(discard)
        D_GO => end_with(go)
        D_ESCAPE => raise ESCAPE
        D_FAIL => raise COMPILED_FAULT
    }
}

type small = signed 1

inline end_with(action) {
    action()
    begin_statement()
}

/// The entry of NT that the next two instructions assign to, or 0 if they do not.
inline assigned_next() -> entry {
    let after_name = pc + 1 + size(half)
    if byte[pc] != D_LDN or (byte[after_name] != D_ASGN and byte[after_name] != D_ASGNV) { return 0 }
    return named(half[pc + 1])
}

inline load_scalar() {
    let kind = operand(byte)
    match kind {
        each INTEGER, REAL, CHARACTER => {
            push(kind, load(kind, pc))
            pc += element_bytes(kind)
        }
    }
}

/// The elements stay in the code, whose value array the new descriptor shares.
routine load_constant() {
    let kind = operand(byte)
    let vector = temporary(new_j_vector(operand(word), 0, element_bytes(kind)))
    share_values(vector, ls.code)
    vector.kind = kind
    vector.first = pc
    pc += vector.count * element_bytes(kind)
    replace(0, vector)
}

/// Text that leaves no value was a whole statement.
routine leave_text() {
    let was_statement = vs == ls.frame
    if ls.purpose == GUARDED { leave_attempt() } else { leave() }
    if was_statement and ls != stopped { begin_statement() }
}

/// Only a statement that would have displayed the result can do without one.
routine go_on_without_result() {
    if byte[pc] == D_TRACE {
        pc += 1
        trace(WITH_NOTHING)
    }
    if operand(byte) != D_OUTPUT { raise NO_RESULT }
    begin_statement()
}
