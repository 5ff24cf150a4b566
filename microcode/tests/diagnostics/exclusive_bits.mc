bits Order { code: 9..12 }  //~ expected `..=` | includes its last value
routine main() {}
