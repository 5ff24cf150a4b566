// The control instructions (section IV.D.2): calls, returns and jumps.

import compact, descriptors, evaluate, lib/base, lib/compiled, lib/storage, lib/work_area, locations
import lib/tracing, names, registers, stacks

/// Code that is run once has its depth in LS as its key. The keys of functions start above those.
register last_key

inline depth() = (ls - ls_base) / size(Location)

/// Makes new code known to the host as `key`.
routine adopt(code, key) -> code {
    code.first.key = key
    code.first.checked = class_changes
    names = max(names, code.first.names_used)
    name_code(key)
    return code
}

routine fresh_key() -> key {
    last_key += 1
    return DEEPEST + last_key
}

/// After this, starting on `code` cannot fail.
inline reserve_frame(code) {
    heed_interrupt()
    if ls >= ls_base + DEEPEST * size(Location) { raise TOO_DEEP }
    if ls >= ls_limit or vs + code.first.local_count * size(Item) >= vs_limit { raise STACK_FULL }
}

routine activate(code, purpose) {
    if ls != ls_base { note_place() }
    retain(code)
    let next = ls + size(Location)
    next.code = code
    next.frame = vs
    next.purpose = purpose
    ls, code_base = next, code.first
    pc = code_base + code_base.body
    instruction = pc
    peak_bytes = max(peak_bytes, bytes_in_use() + vs - vs_base + qs - qs_base + ls - ls_base)
}

/// Starts on a line of the job, or on evaluated text in place of the top `items`.
pub routine activate_text(code, purpose, items) {
    adopt(code, depth())
    reserve_frame(code)
    for _ in 0..items { discard() }
    activate(code, purpose)
    drop_temporaries()
}

/// DO calls a function. Its name is on top of VS, and its `arguments` are under that, the left first.
pub routine call(arguments) {
    let name = vs.value
    let entry = named(name)
    if entry.mark != FT or entry.value.valence != arguments { raise CLASS_CHANGED }
    for depth in reverse 1..arguments + 1 {
        if is_segment(item(depth)) { settle(item(depth)) }
    }
    if entry.descriptor == 0 {
        entry.descriptor = keep(adopt(compile_function(entry.value.source), fresh_key()))
    }
    let code = entry.descriptor
    reserve_frame(code)
    vs -= size(Item)
    let left_mark, left, right_mark, right = UT, 0, UT, 0
    if arguments == 2 { left_mark, left = take_argument() }
    if arguments != 0 { right_mark, right = take_argument() }
    hide_locals(code.first)
    if arguments == 2 { pass(code.first.left_name, left_mark, left) }
    if arguments != 0 { pass(code.first.right_name, right_mark, right) }
    activate(code, CALLED)
    ls.callee = name
    begin_statement()
}

/// A scalar, or a counted reference to an array.
inline take_argument() -> mark, content {
    let mark, content = vs.mark, vs.value
    if mark == SGT {
        content = vs.start.array
        mark = DT - is_j_vector(content)
        qs = vs.start
    }
    vs -= size(Item)
    return mark, content
}

inline pass(name, mark, content) {
    let entry = named(name)
    entry.value = content
    entry.descriptor = content
    entry.mark = mark
}

inline hide_locals(code) {
    for local in code.locals..end_of_locals(code) by size(Local) {
        vs += size(Item)
        if local.first_mark == SETTING {
            vs.mark = SETTING
            vs.value = setting(local.name)
            continue
        }
        let entry = named(local.name)
        vs.mark, vs.descriptor, vs.value = entry.mark, entry.descriptor, entry.value
        class_changes += entry.mark == FT
        entry.mark = UT
        entry.value = local.label_line
        entry.mark = local.first_mark
    }
}

inline restore_locals(code) {
    let local = end_of_locals(code)
    while local != code.locals {
        local -= size(Local)
        if vs.mark == SETTING {
            put_setting(local.name, vs.value)
        } else {
            class_changes += vs.mark == FT
            rebind(named(local.name), vs.mark, vs.descriptor, vs.value)
        }
        vs -= size(Item)
    }
}

/// Pops LS, and gives back the names that the segment hid. VS may hold a result of evaluated text.
pub routine leave() {
    let code = ls.code
    restore_locals(code.first)
    ls -= size(Location)
    if ls != ls_base { resume_segment() }
    release(code)
}

pub routine abandon_segment() {
    while vs != ls.frame { discard() }
    leave()
}

/// RETURN leaves a function. Says whether there was a result, which is then on VS.
pub routine return_from_function() -> has_result {
    let name = code_base.result_name
    if name == NO_NAME or named(name).mark == UT or named(name).mark == FT {
        leave()
        return 0
    }
    let mark, array, value = named(name).mark, named(name).descriptor, named(name).value
    if mark <= CHARACTER {
        leave()
        push(mark, value)
    } else {
        temporary(keep(array))
        leave()
        push_array(array)
        drop_temporaries()
    }
    return 1
}

/// Comes before every statement that may follow a change in which names are functions.
pub inline begin_statement() {
    if code_base.checked != (class_changes & 0xFFFF_FFFF) { compile_again() }
}

routine compile_again() {
    forbid_restart()
    let old = ls.code
    let code, offset = recheck(code_base.key, pc - code_base)
    if code == 0 {
        code_base.checked = class_changes
        return
    }
    if ls.purpose == CALLED { pass_on(named(ls.callee), old, code) }
    if old.references == 1 { adopt(code, code_base.key) } else { adopt(code, fresh_key()) }
    ls.code = keep(code)
    ls.rel, ls.current = offset, offset
    resume_segment()
    release(old)
}

/// Later calls get the new code, unless the name has come to mean something else.
inline pass_on(entry, old, code) {
    if entry.mark != FT or entry.descriptor != old { return }
    entry.descriptor = code
    retain(code)
    release(old)
}

/// GO branches. The line is the first element on top of VS; with none, nothing happens.
pub routine go() {
    let line = vs.value
    if vs.mark != INTEGER {
        if count_of(vs) == 0 { return discard() }
        line = first_integer()
    }
    discard()
    go_to_line(line)
}

inline first_integer() -> integer {
    if rank_of(vs) == 1 and is_one_array(vs) and is_j_vector(vs.start.array) { return vs.start.array.first }
    if rank_of(vs) > 1 { raise NEEDS_VECTOR }
    let lines = as_array(vs)
    if lines.kind == CHARACTER { raise NEEDS_NUMBERS }
    let integer = load(lines.kind, lines.first)
    if lines.kind == REAL { integer = clamped_integer(integer) }
    drop_temporaries()
    return integer
}

/// From evaluated text, it is a line of the function that is evaluating it. From a line of the job,
/// it is one of the latest function that has stopped.
routine go_to_line(line) {
    heed_interrupt()
    while ls.purpose >= EVALUATED { abandon_segment() }
    while vs != ls.frame { discard() }
    if ls.purpose == IMMEDIATE {
        if stopped != ls_base { return resume(line) }
        line = 0
    }
    start_line(line)
}

inline start_line(line) {
    if not below(line - 1, code_base.line_count) { line = code_base.line_count + 1 }
    pc = code_base + line_start(code_base, line)
}

/// The function passes the stop at that line. Having stopped, it has one at the start of each.
routine resume(line) {
    leave()
    release_stop()
    start_line(line)
    begin_statement()
    if below(line - 1, code_base.line_count) { pc = end_of_watch(pc + 1) }
}

/// The latest function that has stopped will not wait any more.
pub routine release_stop() {
    while stopped.purpose != IMMEDIATE { stopped -= size(Location) }
    stopped -= size(Location)
}

pub inline jump(distance) {
    heed_interrupt()
    pc += distance
}

/// JMP1, which stands for →C/LABEL.
pub inline jump_if(distance) {
    if vs.mark == INTEGER and below(vs.value, 2) {
        if vs.value == 1 { jump(distance) }
        vs -= size(Item)
    } else {
        jump_by_counts(distance)
    }
}

/// A negative count replicates a filler, which is line 0.
routine jump_by_counts(distance) {
    let counts, first = as_integer_list(as_array(vs)), 0
    for index in reverse 0..counts.count {
        if int[counts.first, index] != 0 { first = int[counts.first, index] }
    }
    drop_temporaries()
    discard()
    if first > 0 { jump(distance) } else if first < 0 { go_to_line(0) }
}

/// ⎕LC: the line of each function that has not returned, latest first.
pub routine line_counter() -> lines {
    note_place()
    let calls = 0
    for location in ls_base + size(Location)..ls + 1 by size(Location) { calls += location.purpose == CALLED }
    let lines = make_vector(INTEGER, calls)
    for location in ls_base + size(Location)..ls + 1 by size(Location) {
        if location.purpose != CALLED { continue }
        calls -= 1
        int[lines.first, calls] = line_at(location.code.first, location.current)
    }
    return lines
}
