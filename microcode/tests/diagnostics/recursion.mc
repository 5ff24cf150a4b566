routine main() { even(4) }
routine even(n) {
    if n != 0 { odd(n - 1) }
}
routine odd(n) {
    if n != 0 { even(n - 1) }  //~ recursion: even → odd → even | use a loop
}
