// The smallest useful machine: it prints each line of its job in capitals.

routine main() {
    loop {
        let character = port[0]
        if character >= 'a' and character <= 'z' { character += 'A' - 'a' }
        port[0] = character
    }
}
