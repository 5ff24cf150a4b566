inline send_4(n) { port[0], port[1], port[2], port[3] = n, n, n, n }
inline send_16(n) {
    send_4(n)
    send_4(n)
    send_4(n)
    send_4(n)
}
routine main() {  //~ the control store is full | it holds 65536 words
    let n = half[0]
    match n {
        each 0..=999 => {
            send_16(0)
            send_16(1)
            send_16(2)
            send_16(3)
            send_16(4)
        }
    }
}
