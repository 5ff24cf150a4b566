routine main() {}
words { halt 0 }  //~ a second start | put them in a routine
