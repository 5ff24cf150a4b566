routine main() {  //~ this block is not closed | add its `}`
    halt 0
