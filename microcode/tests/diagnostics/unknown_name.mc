routine main() {
    let total = 0
    halt totl  //~ unknown name `totl` | did you mean `total`?
}
