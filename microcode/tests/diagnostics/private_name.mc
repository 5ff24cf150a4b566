import parts/secretive
routine main() {
    halt HIDDEN  //~ unknown name `HIDDEN` | `parts/secretive` declares it, but without `pub`
}
