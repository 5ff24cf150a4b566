routine sign(n) -> sign {
    if n < 0 { return -1 }
}  //~ can end here without its results | end every path with `return`
routine main() {}
