//! The CRMS machine as its users meet it. The processor's own tests are in `host/src/crms`.

use aplm_host::Machine;
use proptest::prelude::*;

use crate::common::{aplm, output, run_on, seeded};

fn errors(job: &str) -> String {
    aplm(&["run", "--machine", "crms", "-e", job], "").errors
}

#[test]
fn the_code_is_shown_beside_its_source() {
    let expected = "-e:1  ∇Z←F X
      0  20 01 00 01 00 01 00 03  NARGS 1, NLINES 1, NLOCALS 1
-e:2  Z←G-X×2
      8  A0 02            SHORT_CONSTANT 2
     10  3E               SHORT_LOCAL ¯2           X
     11  8A               PRODUCT
     12  50 14            LONG_GLOBAL 20           G
     14  89               DIFFERENCE
     15  71 3F            ASSIGN_NORESULT ¯1       Z
     17  D0               RETURN

";
    assert_eq!(output(&["translate", "--machine", "crms", "-e", "∇Z←F X\nZ←G-X×2\n∇"]), expected);
}

#[test]
fn long_forms_are_used_only_when_they_must_be() {
    let locals: String = (1..=65).map(|number| format!(";L{number}")).collect();
    let listing = output(&["translate", "--machine", "crms", "-e", &format!("∇F{locals}\nL1,L2,4095,4096\n∇")]);
    for form in ["LONG_LOCAL ¯65", "SHORT_LOCAL ¯64", "SHORT_CONSTANT 4095", "CONSTANT_SCALAR 4096"] {
        assert!(listing.contains(form), "{listing}");
    }
}

#[test]
fn an_error_in_the_library_is_at_the_users_line() {
    let expected = "LENGTH ERROR: the lengths of the arguments do not agree
F[1]  Z←1+1 0/X
             ^
  at -e:2
  called from -e:4
";
    assert_eq!(errors("∇Z←F X\nZ←1+1 0/X\n∇\nF ⍳3"), expected);
}

#[test]
fn a_callers_local_is_explained() {
    let errors = errors("∇INNER\nT\n∇\n∇OUTER;T\nT←1\nINNER\n∇\nOUTER");
    assert!(
        errors.starts_with("VALUE ERROR")
            && errors.contains("T is local to the caller OUTER")
            && errors.contains("lexical"),
        "{errors}"
    );
}

#[test]
fn deep_nesting_is_refused() {
    let job = format!("{}1{}", "(".repeat(100_000), ")".repeat(100_000));
    assert!(run_on(Machine::Crms, "256M", &job).errors[0].contains("nested more than 500"));
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_library_formats_as_the_host_displays(numbers in prop::collection::vec((-9999..9999, -12..12), 6), precision in 1..12) {
        let literal: Vec<_> = numbers.iter().map(|(digits, power)| format!("{digits}E{power}").replace('-', "¯")).collect();
        let shown = |prefix| run_on(Machine::Crms, "256M", &format!("⎕PP←{precision}\n{prefix}2 3⍴{}", literal.join(" "))).printed;
        let lines = |text: String| text.lines().map(|line| line.trim_end().to_string()).collect::<Vec<_>>();
        prop_assert_eq!(lines(shown("⍕")), lines(shown("")));
    }

    #[test]
    fn elementary_functions_have_five_digits(x in 0.01..0.99_f64, large in 1.1..30.0_f64) {
        let [x, large] = [x, large].map(|number| (number * 256.0).round() / 256.0);
        let cases = [
            (format!("*{large}"), large.exp()), (format!("⍟{x}"), x.ln()), (format!("{large}*{x}"), large.powf(x)),
            (format!("1○{large}"), large.sin()), (format!("¯2○{x}"), x.acos()), (format!("¯3○{large}"), large.atan()),
            (format!("7○{x}"), x.tanh()), (format!("¯6○{large}"), large.acosh()), (format!("!{large}"), libm::tgamma(large + 1.0)),
        ];
        for (expression, expected) in cases {
            let actual: f64 = run_on(Machine::Crms, "256M", &expression).printed.trim().replace('¯', "-").parse().unwrap();
            prop_assert!((actual - expected).abs() <= 2e-5 * expected.abs(), "{expression} gave {actual}, not {expected}");
        }
    }
}

#[test]
fn a_breakpoint_and_the_trace_traps_are_reported_and_the_job_goes_on() {
    let reports = |setting: &str| {
        let job = format!("∇Z←F X\n$ BREAKPOINT\nZ←X⌈2\n∇\n)TRACE {setting}\nF 1\n1÷0\n)TRACE OFF\n3");
        let ran = aplm(&["run", "--keep-going", "--machine", "crms", "-e", &job], "");
        assert_eq!(ran.output, "2\n3\n");
        ran.errors.split("DOMAIN ERROR").next().unwrap().to_string()
    };
    assert_eq!(reports("OFF"), "BREAKPOINT at F[1], -e:2\n");
    assert_eq!(reports("call return"), "CALL at F[1], -e:2\nBREAKPOINT at F[1], -e:2\nRETURN at F[2], -e:3\n");
    let steps = reports("STEP");
    assert!(steps.contains("STEP 8 BREAKPOINT at F[1]") && steps.contains("ASSIGN_NORESULT ¯1 at F[2]"), "{steps}");
    assert!(aplm(&["run", "-e", ")TRACE STEP"], "").errors.contains("only the crms machine"));
}
