routine main() {
    match port[0] {
        1..=3 => halt 1
        3 => halt 2  //~ 3 is matched twice | one arm
    }
}
