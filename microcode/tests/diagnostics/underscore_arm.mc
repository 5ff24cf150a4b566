routine main() {
    let a, b = byte[0], byte[1]
    match a {
        _ => halt b  //~ unknown name `_` | `else =>`
    }
}
