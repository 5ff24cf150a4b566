routine main() {
    half[0] = 0x1_0000  //~ 65536 is too wide for its field of 16 bits | holds 0 to 65535
}
