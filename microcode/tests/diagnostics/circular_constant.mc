const A = B + 1
const B = A * 2  //~ `A` is defined in terms of itself | break the circle
routine main() {}
