routine main() {
    let a, b = byte[0], byte[1]
    words {
        half[a] = b; b = byte[a]  //~ conflict in ACCESS | use another word
    }
}
