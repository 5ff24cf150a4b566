// The interpreter: each byte of code indexes the table exop, which holds its operator's address.

import apply, assign, call, code, frames, lib/base, lib/compiled, lib/tracing, nlist, operands, scalars, stack, statement
import watch

/// Runs code until the line of the job ends.
pub routine execute() {
    loop {
        exop()
        abandon_frame()
        if nesting == stopped { return }
        pass_evaluator()
    }
}

/// Fetches the byte that indexes exop.
inline next_operator() = byte[pc]

/// Does one operator after another, through the dispatch table that the assembler makes of this
/// match. An operator moves `pc` on only when it can no longer fail, so an error finds it there.
routine exop() {
    loop {
        let operator = next_operator()
        match operator {
            NAME => push_name()
            CONST => {
                push_number(long[pc + 1])
                pc += 1 + size(long)
            }
            ELID => {
                push(new_scalar(EL))
                pc += 1
            }
            CONSTS => push_vector(DA)
            CHAR => push_character()
            QUOT => push_vector(CH)
            SYSV => {
                push_system(byte[pc + 1])
                pc += WITH_BYTE
            }
            RVAL => {
                fetch(0)
                pc += 1
            }
            ASGN => assign()
            STORE => store_and_end()
            ASYS => {
                set_system(byte[pc + 1])
                pc += WITH_BYTE
            }
            INDEX => subscript()
            AINDEX => assign_elements()

            each DYADIC + PLUS..=DYADIC + TIMES, DYADIC + RESIDUE, DYADIC + LESS, DYADIC + GREATER => {
                apply_scalar(of_numbers, operator - DYADIC)
                pc += 1
            }
            DYADIC + DIVIDE..=DYADIC + MINIMUM, DYADIC + POWER..=DYADIC + BINOMIAL,
            DYADIC + NOT_GREATER..=DYADIC + NOT_LESS, DYADIC + NOT_EQUAL..=DYADIC + NOR => {
                apply_scalar(of_any_numbers, operator - DYADIC)
                pc += 1
            }
            DYADIC + TILDE..=DYADIC + I_BEAM => {
                apply_dyadic(operator - DYADIC, 0)
                pc += 1
            }
            MONADIC + PLUS..=MONADIC + EXECUTE - 1 => {
                apply_monadic(operator - MONADIC, 0)
                pc += 1
            }
            MONADIC + EXECUTE, XEQ => evaluate(compile_text(fetch(0), operator == XEQ), 1)
            MONADIC + EXECUTE + 1..=MONADIC + I_BEAM => {
                apply_own(operator - MONADIC)
                pc += 1
            }
            MONAX => {
                apply_monadic(byte[pc + 1], 1)
                pc += WITH_BYTE
            }
            DYAX => {
                apply_dyadic(byte[pc + 1], 1)
                pc += WITH_BYTE
            }
            FOLD, FOLDAX => {
                apply_fold(operator == FOLDAX)
                pc += WITH_BYTE + 1
            }
            PROD => {
                apply_product()
                pc += WITH_BYTE + 1
            }
            DECL => {
                apply_row(byte[pc + 1], byte[pc + 2])
                pc += WITH_BYTE + 1
            }
            WINDOW => {
                apply_windows(byte[pc + 1], byte[pc + 2], byte[pc + 3])
                pc += WITH_BYTE + 2
            }
            SWAP => {
                exchange_top(1 + byte[pc + 1])
                pc += WITH_BYTE
            }
            DUP => {
                push_again(byte[pc + 1])
                pc += WITH_BYTE
            }

            each CALL0..=CALL2 => call(operator - CALL0)
            RETURN => return_from_function()
            YIELD => yield()
            DONE => return
            TRY => attempt()
            TRACE => {
                trace(pc + 1, (pc + 1).ending)
                pc = end_of_watch(pc + 1)
            }
            STOP => {
                heed_stop(pc + 1)
                pc = end_of_watch(pc + 1)
            }
            RENEW => {
                epoch += 1
                pc += 1
            }

            PRINT => {
                print()
                pc += 1
            }
            HPRINT => {
                print_side_by_side(address[pc + 1])
                pc += WITH_COUNT
            }
            EOL => end_statement()
            BRAN => branch()
            GOTO => go_to(address[pc + 1])
            IF => branch_if()
            QUIT => raise ESCAPE
            FAIL => raise COMPILED_FAULT
        }
    }
}
