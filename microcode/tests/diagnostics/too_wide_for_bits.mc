record Flags { all: byte { level: signed 0..=2 } }
routine main() {
    (8).level = 4  //~ 4 is too wide for its field of 3 bits | holds -4 to 3
}
