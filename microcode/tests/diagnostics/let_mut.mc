routine main() {
    let a, b = byte[0], byte[1]
    let mut c = a + b  //~ there is no `mut` | leave it out
}
