//! Tests the cases, by spoiling one microword at a time.

use aplm_microcode::word::{Access, Alu, Condition, Operand, Sequence, Word};
use rayon::prelude::*;

use super::cases::Case;
use super::verdict::Verdict;
use crate::error::Error;
use crate::machines::Rom;

/// A case may take this many times its usual cycles, and some more, before it is taken never to end.
const SLOWEST: u64 = 4;
const GRACE_CYCLES: u64 = 100_000;

/// A changed word, and what the cases made of it.
#[derive(Debug)]
#[non_exhaustive]
pub struct Mutant {
    /// The line, the word and the change.
    pub description: String,
    /// Whether any case failed.
    pub is_caught: bool,
}

/// A case that passes, with what it takes.
struct PassingCase<'a> {
    case: &'a Case,
    cycles: u64,
    runs_word: Vec<bool>,
}

/// Every way in which `word` may be spoilt. Each changes a field that the word uses.
fn changes(word: Word) -> Vec<(&'static str, Word)> {
    let other_alu = match word.alu {
        Alu::Pass => None,
        Alu::Add => Some(Alu::Subtract),
        _ => Some(Alu::Add),
    };
    let is_branch = word.condition != Condition::Always;
    let other_register =
        if let Operand::Register(number) = word.a { Some(Operand::Register(number ^ 1)) } else { None };
    [
        other_alu.map(|alu| ("another ALU operation", Word { alu, ..word })),
        other_register.map(|a| ("another register on A", Word { a, ..word })),
        word.destination.map(|_| ("the result is not kept", Word { destination: None, ..word })),
        (word.access == Access::Write).then_some(("the write is not made", Word { access: Access::None, ..word })),
        is_branch.then_some(("the condition is reversed", Word { condition: word.condition.negated(), ..word })),
        (word.sequence != Sequence::Next)
            .then_some(("control falls through", Word { sequence: Sequence::Next, ..word })),
    ]
    .into_iter()
    .flatten()
    .collect()
}

pub fn run(cases: &[Case], rom: &Rom, max_cycles: u64, count: usize, seed: u64) -> Result<Vec<Mutant>, Error> {
    let addresses = || (0..=u16::MAX).take(rom.image.words().len());
    let passing = cases.par_iter().map(|case| {
        let (verdict, census) = case.run_counted(rom, max_cycles)?;
        let runs = || addresses().map(|address| census.runs(address));
        let passed = PassingCase { case, cycles: runs().sum(), runs_word: runs().map(|runs| runs > 0).collect() };
        Ok((verdict == Verdict::Passed).then_some(passed))
    });
    let mut passing: Vec<_> = passing.filter_map(Result::transpose).collect::<Result<_, Error>>()?;
    passing.sort_by_key(|passed| passed.cycles);

    let mut random = fastrand::Rng::with_seed(seed);
    let words = addresses().zip(rom.image.words());
    let mut sample: Vec<_> =
        words.filter_map(|(address, &word)| Some((address, random.choice(changes(Word::decode(word)?))?))).collect();
    random.shuffle(&mut sample);
    sample.truncate(count);
    sample.sort_by_key(|&(address, _)| address);

    let trial = |&(address, (change, word)): &(u16, (&str, Word))| {
        let mut spoilt = rom.clone();
        spoilt.image = rom.image.with_word(address, word).into();
        let mut reaching = passing.iter().filter(|passed| passed.runs_word[usize::from(address)]).peekable();
        let note = if reaching.peek().is_none() { ", which no case runs" } else { "" };
        let is_caught = reaching.any(|passed| {
            !matches!(passed.case.run(&spoilt, passed.cycles * SLOWEST + GRACE_CYCLES), Ok(Verdict::Passed))
        });
        let place = rom.image.source_map().places(address).next();
        let (line, text) =
            place.map(|place| (format!("{}:{}: ", place.path, place.line), place.text())).unwrap_or_default();
        Mutant { description: format!("{line}{change} in word {address:04X}{note}: {text}"), is_caught }
    };
    Ok(sample.par_iter().map(trial).collect())
}
