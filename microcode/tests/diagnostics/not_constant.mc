const SIZE = half[0]  //~ this is not a constant | only numbers
routine main() {}
