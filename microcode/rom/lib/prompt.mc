// ⍞ after a prompt, and ⎕PR, which says what stands for the prompt in its result.

import lib/base, lib/input, lib/services

/// Until it is set, it reads as the blank that other APLs start with.
pub routine prompt_setting() -> characters {
    match prompt_replacement {
        LEFT_OUT => return filled(make_vector(CHARACTER, 1), ' ')
        KEPT => return make_vector(CHARACTER, 0)
        else => return filled(make_vector(CHARACTER, 1), prompt_replacement - REPLACED)
    }
}

pub routine set_prompt(characters) {
    if rank(characters) > 1 { raise NEEDS_VECTOR }
    if count(characters) > 1 { raise BAD_PROMPT }
    if count(characters) == 0 { return put_setting(PROMPT, KEPT) }
    if not holds_characters(characters) { raise NEEDS_CHARACTERS }
    put_setting(PROMPT, REPLACED + byte[elements(characters)])
}

pub routine receive_reply() -> characters {
    if prompt_replacement == LEFT_OUT { return receive_typed_line() }
    let nothing = make_vector(CHARACTER, 0)
    let prompt = ask_host(OPEN_LINE, nothing, nothing)
    if prompt_replacement != KEPT { filled(prompt, prompt_replacement - REPLACED) }
    let typed = receive_typed_line()
    let reply = make_vector(CHARACTER, count(prompt) + count(typed))
    copy_bytes(elements(reply), elements(prompt), count(prompt))
    copy_bytes(elements(reply) + count(prompt), elements(typed), count(typed))
    return reply
}
