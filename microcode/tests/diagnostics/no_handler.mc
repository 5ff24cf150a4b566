routine main() { raise 1 }  //~ no handler | declare `handler(error)
