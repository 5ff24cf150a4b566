routine main() {
    let a, b = byte[0], byte[1]
    words {
        a = b + half[a]  //~ conflict in B and ACCESS | in that order
    }
}
