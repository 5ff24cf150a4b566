routine main() {
    let a, b = byte[0], byte[1]
    halt a + b;  //~ found `;` | a statement ends with its line
}
