// The stack, which starts at address 0.

pub const DEEPEST = 100
const EMPTY = "the stack is empty"

pub register depth

pub routine push(value) {
    if depth == DEEPEST { raise "the stack is full" }
    long[0, depth] = value
    depth += 1
}

pub routine pop() -> value {
    if depth == 0 { raise EMPTY }
    depth -= 1
    return long[0, depth]
}

test "an empty stack has nothing to pop" raises EMPTY {
    pop()
}
