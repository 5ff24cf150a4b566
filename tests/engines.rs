//! The fast engine against the step engine, and the cost of the microcode in cycles.

use std::fs;
use std::path::Path;

use aplm_host::{Machine, Rom};
use rayon::prelude::*;

use crate::common::{run_on, run_rom};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The benchmark jobs, each with the change that makes it small.
const SMALL_JOBS: [(&str, &str, &str); 14] = [
    ("loop", "1000000", "3000"),
    ("calls", "FIB 28", "FIB 15"),
    ("text", "2000000", "6000"),
    ("primes", "N←1000", "N←60"),
    ("life", "10000\n+/+/200 LIFE 100 100", "400\n+/+/10 LIFE 20 20"),
    ("invert", "N←150", "N←15"),
    ("product", "200 200⍴0.25×7|⍳40000", "20 20⍴0.25×7|⍳400"),
    ("sort", "500000", "2000"),
    ("queens", "10 QUEENS", "5 QUEENS"),
    ("orbit", "100000", "40"),
    ("distance", "2000", "30"),
    ("mandel", "MANDEL 200", "MANDEL 6"),
    ("solve", "N←150", "N←10"),
    ("waves", "300000", "100"),
];

#[test]
fn small_benchmarks_take_the_recorded_cycles() {
    let mut table = format!("{:9}{:8}{:>10}{:>10}{:>10}\n", "job", "machine", "cycles", "reads", "writes");
    for (name, large, small) in SMALL_JOBS {
        let job = fs::read_to_string(format!("{ROOT}/benches/{name}.apl")).unwrap();
        assert!(job.contains(large), "{name}");
        for &machine in Machine::ALL {
            let done = run_on(machine, "256M", &job.replace(large, small));
            assert_eq!(done.errors, Vec::<String>::new(), "{name} on {machine}");
            table += &format!("{name:9}{:8}{:10}{:10}{:10}\n", machine.name(), done.cycles, done.reads, done.writes);
        }
    }
    insta::assert_snapshot!("cycles", table);
}

/// The jobs of a file of cases run as one, so that there is time for their words to be compiled.
#[test]
fn every_case_runs_alike_on_both_engines() {
    let folders =
        ["tests/cases", "tests/conformance"].map(|folder| fs::read_dir(Path::new(ROOT).join(folder)).unwrap());
    let files: Vec<_> = folders.into_iter().flatten().map(|entry| entry.unwrap().path()).collect();
    let pairs: Vec<_> =
        files.iter().flat_map(|file| Machine::ALL.iter().map(move |&machine| (file, machine))).collect();
    assert!(files.len() >= 8);
    pairs.par_iter().filter(|(file, _)| file.extension().is_some_and(|own| own == "cases")).for_each(
        |&(file, machine)| {
            let text = fs::read_to_string(file).unwrap();
            // The clock and the files would differ from one run to the next.
            let is_repeatable = |case: &&str| {
                !["⎕TS", "⎕AI", "⎕DL", "⌶", ")OFF", ")SAVE", "⎕WRITE", "⎕APPEND", "closed"]
                    .iter()
                    .any(|word| case.contains(word))
            };
            let ends_unaided = |case: &&str| {
                !case.lines().take(1).any(|tags| tags.contains(" interrupted") || tags.contains(" small"))
            };
            let lines =
                |case: &str| case.lines().filter_map(|line| line.strip_prefix("> ")).collect::<Vec<_>>().join("\n");
            let job = text
                .split("\n=== ")
                .filter(is_repeatable)
                .filter(ends_unaided)
                // It takes over a billion cycles on `crms`.
                .filter(|case| !case.starts_with("erased-names-give-back-their-room"))
                .map(lines)
                .collect::<Vec<_>>()
                .join("\n)CLEAR\n");
            let [stepped, compiled] = [None, Some(20)].map(|hot_threshold| {
                run_rom(&Rom::load(machine, "4M".parse().unwrap(), None).unwrap().compile_after(hot_threshold), &job)
            });
            assert_eq!(stepped, compiled, "{file:?} on {machine}");
        },
    );
}
