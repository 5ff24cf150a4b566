routine main() {
    let a, b = byte[0], byte[1]
    words {
        if a == b jump nowhere  //~ unknown label `nowhere` | put `nowhere:`
    }
}
