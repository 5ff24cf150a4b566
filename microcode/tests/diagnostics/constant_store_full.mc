table HUGE[100_000] = []  //~ the constant store is full | shorten a table
routine main() {}
