routine main() {
    let a, b = byte[0], byte[1]
    if a && b { halt 1 }  //~ there is no `&&` | write `and`
}
