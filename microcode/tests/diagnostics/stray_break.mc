routine main() { break }  //~ not inside a loop | use `return`
