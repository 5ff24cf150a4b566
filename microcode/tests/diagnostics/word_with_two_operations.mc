routine main() {
    let a, b = byte[0], byte[1]
    words {
        a = a + b + 1  //~ conflict in A and ALU | use another word
    }
}
