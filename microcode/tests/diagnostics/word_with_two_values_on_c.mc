routine main() {
    let a, b = byte[0], byte[1]
    words {
        half[a] = b; if a == 0 halt a  //~ conflict in C | use another word
    }
}
