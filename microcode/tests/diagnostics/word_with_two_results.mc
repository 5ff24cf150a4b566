routine main() {
    let a, b = byte[0], byte[1]
    words {
        a = a + 1; if b == 0 halt b  //~ conflict in ALU, A, B | use another word
    }
}
