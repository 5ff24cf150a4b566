routine main() {
    let a, b = byte[0], byte[1]
    spell "add {}", a + b  //~ the engine cannot run `spell` | `spelling`
}
