// The stack (section 1.7). It is a block of the heap, and each word points at an item, to which it
// is a reference, or at an nlist entry.

import arrays, lib/cells, lib/convert, lib/move, lib/storage, lib/temporaries, nlist

/// In words.
pub const STKS = 128
const STEP = STKS * size(address)

/// `sp` points at the top word, and is always below `staktop`, so there is room for one more.
/// `fp` is what `sp` is between the statements of the running function.
pub register stak, staktop, sp, fp

pub inline slot(depth) = sp - depth * size(address)
pub inline peek(depth) = address[slot(depth)]

pub routine start_stack() {
    let first = allocate(STEP)
    stak, staktop, sp, fp = first, first + STEP - size(address), first, first
}

/// A push into a word that has just been given up, which cannot fill the stack.
pub inline push_back(pointer) {
    address[sp + size(address)] = pointer
    sp += size(address)
}

pub inline push(pointer) {
    push_back(pointer)
    if sp == staktop { newstak() }
}

pub inline reserve(bytes) {
    while sp + bytes >= staktop { newstak() }
}

/// Copies the stack to a block that is STKS words larger. A stack of 64 such steps or more takes
/// several at once, or a runaway recursion would spend hours in copying.
pub routine newstak() {
    let bytes = staktop + size(address) - stak
    bytes += STEP * max(1, bytes / (64 * STEP) * 8)
    let new = allocate(bytes)
    let old = stak
    copy_bytes(new, old, sp + size(address) - old)
    stak, staktop, sp, fp = new, new + bytes - size(address), new + (sp - old), new + (fp - old)
    free(old)
}

/// Reset: an empty stack goes back to its first size. The old block makes room for the new.
pub routine reset_stack() {
    if staktop - stak < STEP { return }
    free(stak)
    start_stack()
}

/// A temporary is freed; an LV is not.
pub inline let_go(pointer) {
    if pointer.type != LV { release(pointer) }
}

pub inline discard() {
    let pointer = peek(0)
    sp -= size(address)
    let_go(pointer)
}

pub routine clear_statement() {
    while sp != fp { discard() }
}

/// Replaces the top `words`, at least one, with `item`, whose reference the stack takes over.
pub routine replace(words, item) {
    for _ in 0..words { discard() }
    push_back(item)
}

/// The item that a word of the stack stands for, to be read and no more.
pub inline item_for(pointer) -> item {
    if pointer.type == LV { return pointer.itemp }
    return pointer
}

/// The item at `depth`. An LV there gives way to a reference, so that no primitive overwrites it.
pub inline fetch(depth) -> item {
    let item = peek(depth)
    if item.type == LV {
        item = item.itemp
        retain(item)
        address[slot(depth)] = item
    }
    return item
}

/// The same for an item that is to be given a name, whose numbers must be reals.
pub inline fetch_for_name(depth) -> item {
    let item = peek(depth)
    if item.type == DA { return item }
    item = fetch(depth)
    if item.type == IN { return widen(slot(depth)) }
    return item
}

pub routine exchange_top(depth) {
    address[slot(0)], address[slot(depth)] = peek(depth), peek(0)
}

pub routine push_again(depth) {
    let item = fetch(depth)
    retain(item)
    push(item)
}

routine widen(slot) -> reals {
    let integers = address[slot]
    let reals = keep(as_reals(integers))
    address[slot] = reals
    release(integers)
    return reals
}

test "a full stack is copied to one that is STKS words larger, and is reset to its first size" {
    start_storage(0x4000, 0x8000)
    start_stack()
    let first = stak
    for word in 1..STKS { push(word) }
    assert stak != first
    assert staktop - stak == 2 * STEP - size(address)
    assert peek(0) == STKS - 1
    assert peek(STKS - 2) == 1
    assert fp == stak
    sp = fp
    reset_stack()
    assert staktop - stak == STEP - size(address)
}
