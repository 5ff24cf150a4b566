register top
routine main() {
    let top = 0  //~ `top` hides a register | another name
}
