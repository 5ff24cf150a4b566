//! The microcode's arithmetic, against the host's.

use proptest::prelude::*;

use crate::common::{run, seeded};

/// Every `f64` in range is a System/360 real, and these digits name it.
fn literal(number: f64) -> String {
    format!("{number:.24E}").replace('-', "¯")
}

fn evaluate(expression: &str) -> f64 {
    run(&format!("⎕PP←18\n{expression}")).printed.trim().replace('¯', "-").parse().unwrap()
}

fn assert_near(expression: &str, expected: f64, tolerance: f64) {
    let actual = evaluate(expression);
    assert!((actual - expected).abs() <= tolerance * expected.abs(), "{expression} gave {actual:e}, not {expected:e}");
}

/// Spread evenly over the powers of ten between the two given.
fn magnitude(least: f64, most: f64) -> impl Strategy<Value = f64> {
    (least..most).prop_map(|power| 10_f64.powf(power))
}

fn either_sign(least: f64, most: f64) -> impl Strategy<Value = f64> {
    (magnitude(least, most), any::<bool>()).prop_map(|(number, negative)| if negative { -number } else { number })
}

fn check_monadic(function: &str, x: f64, reference: impl Fn(f64) -> f64) {
    assert_near(&format!("{function}{}", literal(x)), reference(x), 1e-14);
}

/// The bits of a literal, as the scanner translates it.
fn bits_of(literal: &str) -> u64 {
    let hex = crate::common::output(&["translate", "--hex", "-e", literal]);
    u64::from_str_radix(&hex.split_whitespace().skip(1).take(4).collect::<String>(), 16).unwrap()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn arithmetic(a in either_sign(-30.0, 30.0), b in either_sign(-30.0, 30.0), near in 0.5..2.0) {
        for (function, b, expected) in [("+", b, a + b), ("-", a * near, a - a * near), ("×", b, a * b), ("÷", b, a / b)] {
            assert_near(&format!("{}{function}{}", literal(a), literal(b)), expected, 2.3e-16);
        }
        assert_near(&format!("⎕CT←0\n{}|{}", literal(a.abs()), literal(b.abs())), b.abs() % a.abs(), 0.0);
    }

    #[test]
    fn exponential_and_hyperbolic(x in either_sign(-20.0, 2.23)) {
        check_monadic("*", x, libm::exp);
        check_monadic("5○", x, libm::sinh);
        check_monadic("6○", x, libm::cosh);
        check_monadic("7○", x, libm::tanh);
    }

    #[test]
    fn logarithm_and_power(x in magnitude(-75.0, 75.0), near_one in either_sign(-15.0, -0.1), share in -1.0..1.0_f64, base in 1.1..99.0) {
        check_monadic("⍟", x, libm::log);
        check_monadic("⍟", 1.0 + near_one, libm::log);
        assert_near(&format!("{}⍟{}", literal(base), literal(x)), libm::log(x) / libm::log(base), 1e-14);
        for base in [x, 1.0 + near_one] {
            let power = share * 170.0 / libm::log(base);
            for power in [power, power.trunc(), 0.5] {
                assert_near(&format!("{}*{}", literal(base), literal(power)), libm::pow(base, power), 1e-14);
            }
        }
    }

    #[test]
    fn circular(x in prop_oneof![either_sign(-3.0, 3.0), either_sign(-70.0, 75.0)]) {
        check_monadic("1○", x, libm::sin);
        check_monadic("2○", x, libm::cos);
        check_monadic("3○", x, libm::tan);
        check_monadic("¯3○", x, libm::atan);
        check_monadic("¯5○", x, libm::asinh);
        check_monadic("4○", x, |x| libm::hypot(1.0, x));
        check_monadic("¯4○", 1.0 + x.abs(), |x| libm::sqrt((x - 1.0) * (x + 1.0)));
        check_monadic("¯6○", 1.0 + x.abs(), libm::acosh);
    }

    #[test]
    fn inverse_circular(x in prop_oneof![-1.0..1.0, either_sign(-40.0, 0.0), magnitude(-15.0, -1.0).prop_map(|gap| 1.0 - gap)]) {
        check_monadic("¯1○", x, libm::asin);
        check_monadic("¯2○", x, libm::acos);
        check_monadic("¯7○", x, libm::atanh);
        check_monadic("0○", x, |x| libm::sqrt((1.0 - x) * (1.0 + x)));
    }

    #[test]
    fn gamma_and_binomial(x in -55.0..56.0_f64, k in -20.0..20.0_f64, n in -20.0..30.0_f64, large in 2000..100_000_000, few in 1..5) {
        // On a grid, so that the reference's own sums are exact.
        let [x, k, n] = [x, k, n].map(|number| (number * 1e9).round() / 2_f64.powi(30));
        let factorial = |x| libm::tgamma(x + 1.0);
        assert_near(&format!("!{}", literal(x)), factorial(x), 1e-13);
        assert_near(&format!("{}!{}", literal(k), literal(n)), factorial(n) / factorial(k) / factorial(n - k), 1e-13);
        // (k+1)!n is (k!n) × (n-k) ÷ k+1.
        let k = f64::from(few) + 0.25;
        assert_near(&format!("({}!{large})÷{}!{large}", literal(k + 1.0), literal(k)), (f64::from(large) - k) / (k + 1.0), 1e-13);
    }

    #[test]
    fn a_real_printed_in_full_reads_back_the_same(digits in 1..u64::MAX, power in -90..55) {
        let written = format!("{digits}.5E{power}").replace('-', "¯");
        prop_assume!(evaluate(&written) != 0.0);
        let printed = run(&format!("⎕PP←18\n{written}")).printed;
        let as_real = if printed.contains(['.', 'E']) { printed.trim().into() } else { format!("{}.", printed.trim()) };
        prop_assert_eq!(bits_of(&as_real), bits_of(&written), "{}", printed);
    }

    #[test]
    fn ten_digits_are_correctly_rounded(x in either_sign(-70.0, 70.0)) {
        let printed = run(&format!("0 ¯10⍕{}", literal(x))).printed;
        prop_assert_eq!(printed.trim(), format!("{x:.9E}").replace('-', "¯"));
    }
}
