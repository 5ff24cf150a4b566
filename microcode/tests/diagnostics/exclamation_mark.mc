routine main() {
    let a, b = byte[0], byte[1]
    if !a { halt b }  //~ there is no `!` | write `not`
}
