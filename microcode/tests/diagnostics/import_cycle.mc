import import_cycle  //~ import cycle: main → main | move what they share
