// ⍭B: the prime factors of B.

import lib/base, lib/take

const NEEDS_POSITIVE = "DOMAIN ERROR: only a number above 0 has factors"
/// An integer has 31 bits, and each factor takes at least one.
const MOST_FACTORS = 31

pub routine factors(b) -> primes {
    let rest = only_integer(b)
    if rest < 1 { raise NEEDS_POSITIVE }
    let primes, found, divisor = filled(make_vector(INTEGER, MOST_FACTORS), 0), 0, 2
    while rest != 1 {
        if divisor * divisor > rest { divisor = rest }
        if rest % divisor == 0 {
            int[elements(primes), found] = divisor
            found += 1
            rest /= divisor
        } else {
            divisor += 1
        }
    }
    return take(make_scalar(INTEGER, found), primes)
}
