routine main() {
    let a, b = byte[0], byte[1]
    if a {  //~ this block is not closed | add its `}`
        halt b
    halt 0
}

routine other() {
    halt 1
}
