// What a call puts on the stack: what its locals hid, and then the way back.

import arrays, code, env, lib/cells, lib/compiled, lib/settings, nlist, stack

pub register nesting
/// How many of those frames belong to functions that have stopped, and to their callers.
pub register stopped

/// `fp` points at its last word. The link is a distance, so that it holds when the stack moves.
pub record Frame {
    old_code: address
    old_pc: address
    origin
    link: address
}

/// Like a frame, it is found from the word before it. `hidden_label` is set only if it matters.
pub record Hidden {
    word_before: address
    hidden_binding: binding
    hidden_label: address
}

pub const HIDDEN_BYTES = size(Hidden) - size(address)

pub inline caller_of(frame) = frame - frame.link

/// After this, a call of `header` cannot fail half way.
pub inline reserve_frame(header) {
    if nesting == DEEPEST { raise TOO_DEEP }
    reserve(header.frame_bytes)
}

/// Starts on the code of `header`, and takes over a reference to it.
pub inline push_frame(header) {
    let frame = sp + size(Frame)
    frame.old_code = code
    frame.old_pc = pc
    frame.link = frame - fp
    sp, fp, code, pc = frame, frame, header, header + header.body
    nesting += 1
}

/// Goes back to the operator that made the frame. The statement has nothing on the stack.
pub inline pop_frame() {
    let header, frame = code, fp
    code, pc, fp = frame.old_code, frame.old_pc, caller_of(frame)
    sp = frame - size(Frame)
    nesting -= 1
    if header.local_settings != 0 { restore_settings(header.local_settings) }
    restore_locals(header)
    release(item_of(header))
}

pub routine abandon_frame() {
    clear_statement()
    pop_frame()
}

/// Saves what each local stands for, and leaves it with no value. A setting keeps its value.
pub inline hide_locals(header) {
    let first_label = header + header.labels
    for local in header.locals..first_label by size(half) {
        let entry = half[local]
        sp.hidden_binding = binding[entry]
        if entry.use >= LB {
            sp.hidden_label = entry.label
            epoch += is_function(entry.use)
        }
        entry.use, entry.itemp = UNSET, 0
        sp += HIDDEN_BYTES
    }
    if header.local_settings != 0 { hide_settings(header.local_settings) }
    // The function's own code has its labels as constants, but ⍎ and its callees look them up.
    for label in first_label..header + header.line_table by size(Label) {
        label.label_name.label = label.label_line
        label.label_name.use = LB
    }
}

inline restore_locals(header) {
    let local, first = header + header.labels, header.locals
    while local != first {
        local -= size(half)
        sp -= HIDDEN_BYTES
        let entry = half[local]
        if entry.use == DA { release_in_line(entry.itemp) } else if entry.itemp != 0 or is_function(entry.use) { unset(entry) }
        binding[entry] = sp.hidden_binding
        if entry.use >= LB {
            entry.label = sp.hidden_label
            epoch += is_function(entry.use)
        }
    }
}

/// The setting for each bit of `local_settings`.
table LOCAL_SETTINGS = [ORIGIN, TOLERANCE, PRECISION, WIDTH, LINK, PROMPT]

routine hide_settings(wanted) {
    for which in 0..size(LOCAL_SETTINGS) {
        if ((wanted >> which) & 1) == 0 { continue }
        long[sp + size(address)] = setting(LOCAL_SETTINGS[which])
        sp += size(long)
    }
}

routine restore_settings(wanted) {
    for which in reverse 0..size(LOCAL_SETTINGS) {
        if ((wanted >> which) & 1) == 0 { continue }
        sp -= size(long)
        put_setting(LOCAL_SETTINGS[which], long[sp + size(address)])
    }
    store_env()
}
