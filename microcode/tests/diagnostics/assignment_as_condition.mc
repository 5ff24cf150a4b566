routine main() {
    let a, b = byte[0], byte[1]
    if a = 1 { halt b }  //~ found `=` | compare with `==`
}
