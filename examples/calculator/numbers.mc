// Decimal numbers, in and out.

import stack

register is_in_number

pub inline is_digit(character) = below(character - '0', 10)

pub routine take_digit(character) {
    if not is_in_number { push(0) }
    is_in_number = 1
    push(pop() * 10 + character - '0')
}

pub inline end_number() {
    is_in_number = 0
}

/// It works with the negative of the number, since the least number has no positive.
pub routine print_line(number) {
    if number < 0 { port[0] = '-' } else { number = -number }
    let place = 1
    while number / place <= -10 { place *= 10 }
    while place != 0 {
        port[0] = '0' - number / place % 10
        place /= 10
    }
    port[0] = '\n'
}
