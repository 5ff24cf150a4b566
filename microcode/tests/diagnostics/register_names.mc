table NAMES = [1, 2]
machine { register NAMES[n] = half[0, n] }  //~ not a table of names | table NAMES
routine main() {}
