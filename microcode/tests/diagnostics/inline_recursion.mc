inline factorial(n) = n * factorial(n - 1)  //~ recursion: factorial → factorial | use a loop
routine main() { halt factorial(3) }
