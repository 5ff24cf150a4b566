import parts/secretive, parts/rival
routine main() {
    halt SHOWN  //~ `SHOWN` is ambiguous | rename one
}
