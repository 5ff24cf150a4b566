inline four() = port[0], port[0], port[0], port[0]
inline sixteen() = four(), four(), four(), four()
inline sum_16(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, rest) = a + b + c + d + e + f + g + h + i + j + k + l + m + n + o + p + rest
inline sum_64(rest) = sum_16(sixteen(), sum_16(sixteen(), sum_16(sixteen(), sum_16(sixteen(), rest()))))
inline none() = 0
inline first() = sum_64(none)
inline more(earlier) = sum_16(sixteen(), sum_16(sixteen(), sum_16(sixteen(), sum_16(sixteen(), earlier()))))
routine inner() -> sum { return first() }
routine middle() -> sum { return more(inner) }
routine outer() -> sum { return more(middle) }
routine main() { halt more(outer) }  //~ too many live registers in `main` | keep some values in memory
