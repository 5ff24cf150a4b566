routine main() {
    let a, b = byte[0], byte[1]
    spell "add {}", a, b  //~ 1 hole for 2 values | `{x}`
}
