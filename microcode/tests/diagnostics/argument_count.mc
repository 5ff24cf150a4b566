routine add(a, b) -> sum { return a + b }
routine main() { halt add(1) }  //~ `add` takes 2 arguments, not 1 | one value for each parameter
