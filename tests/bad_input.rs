//! Arbitrary text and damaged files get a message: never a panic, a hang or an engine fault.

use std::fs;

use aplm_host::testing::Transcript;
use aplm_host::{Batch, Ending, Job, Machine, Options, Rom, Session};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use tempfile::TempDir;

use crate::common::{run_on, seeded};

const PIECES: &str = "A B F G L: 1 2 0 ¯1 .5 1E9 1E ¯ . ' 'AB' '' ( ) ( ) [ ] [ ] ; ← ← → ⋄ ⍝ ⎕ ⍞ ⎕IO ⎕NC ⎕EX ⎕FX ⎕CR ⎕LC ⎕NO ∘ ∘. / \\ ⌿ ⍀ \
    + - × ÷ ⌈ ⌊ | * ⍟ ○ ! ? ~ = < ∧ ⍴ , ⌽ ⊖ ⍉ ↑ ↓ ∊ ⍋ ⊥ ⊤ ⌹ ⍕ ⍎ ⌶ ⍳3 { é \u{7} \u{1F600}";

fn line() -> impl Strategy<Value = String> {
    let piece = prop_oneof![30 => select(Vec::from_iter(PIECES.split(' '))).prop_map(String::from), 1 => "[^∇\n\r]"];
    proptest::collection::vec(piece, 1..9).prop_map(|pieces| pieces.join(" ").replace("1E9", "1E19"))
}

fn damage() -> impl Strategy<Value = Vec<(Index, usize, Vec<u8>)>> {
    let filler =
        prop_oneof![proptest::collection::vec(any::<u8>(), 0..3), "[0-9⍴←¯E∇\" \n.]{1,4}".prop_map(String::into_bytes)];
    proptest::collection::vec((any::<Index>(), 0..4_usize, filler), 1..4)
}

fn damaged(bytes: &[u8], damage: Vec<(Index, usize, Vec<u8>)>) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for (place, length, filler) in damage {
        let start = place.index(bytes.len());
        bytes.splice(start..bytes.len().min(start + length), filler);
    }
    bytes
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_text_leaves_the_machine_working(machine in select(Machine::ALL), lines in proptest::collection::vec(line(), 12), body in line()) {
        let job = format!("A←1 2\nB←2 2⍴⍳4\n∇Z←X F Y\nZ←X\n∇\n{}\n∇G\n{}\n∇\nG\n''\n6×7", lines.join("\n"), body.replace('→', "+"));
        let done = run_on(machine, "64K", &job);
        prop_assert!(done.printed.ends_with("42\n"), "{done:?}");
        prop_assert!(done.errors.iter().all(|error| !error.contains(char::is_control) && !error.starts_with("SYSTEM")), "{done:?}");
    }

    #[test]
    fn a_damaged_workspace_loads_whole_or_not_at_all(machine in select(Machine::ALL), damage in damage()) {
        let folder = TempDir::new().unwrap();
        fs::write(folder.path().join("W.aplws"), damaged(include_bytes!("format-1.aplws"), damage)).unwrap();
        let mut options = Options::default();
        options.library = Some(folder.path().into());
        let mut session = Session::new(&Rom::load(machine, "1M".parse().unwrap(), None).unwrap(), &options).unwrap();
        let (mut transcript, batch) = (Transcript::default(), Batch { keep_going: true, max_cycles: Some(1 << 30) });
        let ending = batch.run(&Job::new("job", "OLD←1\n)LOAD W\n+/⎕NC 'OLD'"), &mut session, &mut transcript);
        prop_assert!(matches!(ending, Ending::Success | Ending::AplError), "{ending:?}");
        prop_assert_eq!(transcript.printed, if transcript.errors.is_empty() { "0\n" } else { "2\n" });
        prop_assert_eq!(session.audit(), Ok(()));
    }

    #[test]
    fn a_damaged_image_is_refused(damage in damage()) {
        let (folder, size) = (TempDir::new().unwrap(), "1M".parse().unwrap());
        let whole = Rom::load(Machine::Crms, size, None).unwrap().to_bytes();
        let (path, bytes) = (folder.path().join("damaged.rom"), damaged(&whole, damage));
        fs::write(&path, &bytes).unwrap();
        match Rom::load(Machine::Crms, size, Some(&path)) {
            Ok(_) => prop_assert!(bytes == whole),
            Err(error) => prop_assert!(error.to_string().contains("damaged.rom")),
        }
    }
}
