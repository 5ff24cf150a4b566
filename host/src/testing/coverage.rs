//! Which words of a ROM the cases run, and which ways its branches go.

use std::collections::BTreeMap;
use std::fmt::Write;

use aplm_machine::Census;
use aplm_microcode::Image;
use aplm_microcode::word::{Condition, Sequence, Word};

/// What became of one line of microcode, in all its copies.
#[derive(Default)]
struct Line {
    /// How often each of its words ran.
    words: Vec<u64>,
    /// How often each direction of each of its branches was taken.
    directions: Vec<u64>,
    text: String,
}

/// Counts by file and line.
pub struct Coverage(BTreeMap<String, BTreeMap<usize, Line>>);

fn share<'a>(counts: impl Iterator<Item = &'a u64> + Clone) -> String {
    let (reached, all) = (counts.clone().filter(|&&runs| runs > 0).count(), counts.count());
    let percent = (1000 * reached).checked_div(all).unwrap_or(1000) as f64 / 10.0;
    format!("{:>11} {percent:5.1}%", format!("{reached}/{all}"))
}

fn row<'a>(lines: impl Iterator<Item = &'a Line> + Clone, label: &str) -> String {
    let (words, directions) = (lines.clone().flat_map(|line| &line.words), lines.flat_map(|line| &line.directions));
    format!("{} {}  {label}\n", share(words), share(directions))
}

impl Coverage {
    pub(super) fn new(image: &Image, census: &Census) -> Self {
        let mut files = BTreeMap::<String, BTreeMap<usize, Line>>::new();
        // An undefined word stands where a `match` has no arm, and can never run.
        let words =
            (0..=u16::MAX).zip(image.words()).filter_map(|(address, &word)| Some((address, Word::decode(word)?)));
        for (address, word) in words {
            let place = image.source_map().places(address).next();
            let (path, number) = place.map_or(("(no source)", usize::from(address)), |place| (place.path, place.line));
            let line = files.entry(path.into()).or_default().entry(number).or_default();
            line.text = place.map(|place| place.text().into()).unwrap_or_default();
            line.words.push(census.runs(address));
            // A dispatch falls through only for a value that has no arm.
            if word.condition != Condition::Always && word.sequence != Sequence::Dispatch {
                line.directions.extend(census.ways_out(address));
            }
        }
        Self(files)
    }

    /// The lines that have a word or a direction that nothing reached, and then a table by file.
    pub fn report(&self) -> String {
        let mut report = String::new();
        for (path, number, line) in
            self.0.iter().flat_map(|(path, lines)| lines.iter().map(move |(number, line)| (path, number, line)))
        {
            let missed = |counts: &[u64], what| {
                let unreached = counts.iter().filter(|&&runs| runs == 0).count();
                (unreached > 0).then(|| format!("{unreached} of {} {what}", counts.len()))
            };
            if let Some(missed) =
                missed(&line.words, "words not run").or(missed(&line.directions, "directions not taken"))
            {
                let _ = writeln!(report, "{path}:{number}: {missed}: {}", line.text);
            }
        }
        report += &format!("\n{:>18} {:>18}\n", "words", "branch directions");
        report.extend(self.0.iter().map(|(path, lines)| row(lines.values(), path)));
        report + &row(self.0.values().flat_map(BTreeMap::values), "in all")
    }

    /// The same in the format of `lcov`. A line's count is that of its busiest word.
    pub fn lcov(&self) -> String {
        let mut text = String::new();
        for (path, lines) in &self.0 {
            let _ = writeln!(text, "SF:{path}");
            for (number, line) in lines {
                let _ = writeln!(text, "DA:{number},{}", line.words.iter().max().unwrap_or(&0));
                for (at, runs) in line.directions.iter().enumerate() {
                    let _ = writeln!(text, "BRDA:{number},{},{},{runs}", at / 2, at % 2);
                }
            }
            let run = lines.values().filter(|line| line.words.iter().any(|&runs| runs > 0)).count();
            let _ = writeln!(text, "LF:{}\nLH:{run}\nend_of_record", lines.len());
        }
        text
    }
}
