//! A record of a run, as text or as a value change dump for a waveform viewer.

use std::io::{self, Write};

use aplm_host::Session;
use aplm_host::probe::{INTERNAL_FORM, Panel, Probe, Tone};
use aplm_microcode::transfer;
use vcd::{IdCode, TimescaleUnit, Value, Writer};

use crate::observer::{Observer, StopPoints};

/// How often a trace has an entry.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Detail {
    /// At each microinstruction.
    Word,
    /// At each token or instruction.
    Instruction,
    /// At each APL line.
    Line,
}

/// The signals of a dump besides the global registers, with their widths.
const SIGNALS: [(&str, u32); 9] = [
    ("address", 16),
    ("a", 64),
    ("b", 64),
    ("c", 64),
    ("alu", 64),
    ("r", 64),
    ("access", 3),
    ("call_depth", 7),
    ("apl_line", 32),
];

enum Sink {
    /// With the text of each word that has run.
    Text(Box<dyn Write>, Vec<Option<String>>),
    /// With each signal's code, width and last value.
    Waves(Writer<Box<dyn Write>>, Vec<(IdCode, u32, Option<i64>)>),
}

/// Writes a trace as a job runs.
pub struct Trace {
    detail: Detail,
    sink: Sink,
    steps: StopPoints,
    line: usize,
    failure: Option<io::Error>,
}

impl Trace {
    /// A trace that goes to `output`, as a value change dump if `as_waves`.
    pub fn new(output: Box<dyn Write>, detail: Detail, as_waves: bool) -> Self {
        let sink = if as_waves { Sink::Waves(Writer::new(output), Vec::new()) } else { Sink::Text(output, Vec::new()) };
        Self { detail, sink, steps: StopPoints::default(), line: 0, failure: None }
    }

    /// Ends the trace, and gives the first error in writing it.
    pub fn finish(mut self) -> io::Result<()> {
        if let Some(failure) = self.failure {
            return Err(failure);
        }
        match &mut self.sink {
            Sink::Text(output, _) => output.flush(),
            Sink::Waves(writer, _) => writer.flush(),
        }
    }

    fn write(&mut self, session: &Session) -> io::Result<()> {
        let cycle = session.counts().cycles;
        let is_step = self.steps.includes(session);
        let position = if is_step { session.position() } else { None };
        let place = position.as_ref().map(|at| at.source.place(at.line, at.columns.start));
        self.line = place.as_ref().map_or(self.line, |place| place.line.number);
        let is_wanted = match self.detail {
            Detail::Word => true,
            Detail::Instruction => is_step,
            Detail::Line => position.as_ref().is_some_and(|at| at.starts_line),
        };
        match (&mut self.sink, self.detail) {
            _ if !is_wanted => Ok(()),
            (Sink::Waves(writer, signals), _) => write_waves(writer, signals, session, self.line),
            (Sink::Text(output, texts), Detail::Word) => {
                let address = session.engine().address();
                texts.resize(texts.len().max(usize::from(address) + 1), None);
                let text = texts[usize::from(address)].get_or_insert_with(|| {
                    let place = session
                        .image()
                        .source_map()
                        .places(address)
                        .next()
                        .map(|place| format!("{}:{}", place.path, place.line));
                    format!("{address:04X} {:26} {}", place.unwrap_or_default(), transfer(session.image(), address))
                });
                let result =
                    session.engine().buses().and_then(|buses| buses.result).map(|result| format!("  [R {result:#X}]"));
                writeln!(output, "{cycle:9} {text}{}", result.unwrap_or_default())
            }
            (Sink::Text(output, _), detail) => {
                let mut panel = Panel::default();
                match &place {
                    Some(place) if detail == Detail::Line => panel.line(Tone::Lit, place.line.text.trim()),
                    _ if position.is_some_and(|at| at.is_translating) => panel.line(Tone::Lit, "translating"),
                    _ => {
                        // What could be read before a failure still serves.
                        let _ = session.panel(INTERNAL_FORM, &mut panel);
                    }
                }
                let row = panel
                    .focus
                    .and_then(|row| panel.rows.get(row))
                    .into_iter()
                    .flatten()
                    .map(|(_, text)| text.as_str())
                    .collect::<String>();
                let place = place
                    .map(|place| format!("{} {}", place.line, place.within.unwrap_or_default()))
                    .unwrap_or_default();
                writeln!(output, "{cycle:9} {place:24} {}", row.trim())
            }
        }
    }
}

fn write_waves(
    writer: &mut Writer<Box<dyn Write>>,
    signals: &mut Vec<(IdCode, u32, Option<i64>)>,
    session: &Session,
    line: usize,
) -> io::Result<()> {
    let (engine, globals) = (session.engine(), session.image().source_map().globals());
    if signals.is_empty() {
        writer.timescale(1, TimescaleUnit::NS)?;
        writer.add_module("engine")?;
        for (name, width) in SIGNALS.into_iter().chain(globals.values().map(|name| (name.as_str(), 64))) {
            signals.push((writer.add_wire(width, name)?, width, None));
        }
        writer.upscope()?;
        writer.enddefinitions()?;
    }
    let Some(buses) = engine.buses() else { return Ok(()) };
    let [a, b, c] = buses.operands;
    let fixed = [
        engine.address().into(),
        a,
        b,
        c,
        buses.output.unwrap_or(0),
        buses.result.unwrap_or(0),
        buses.word.access as i64,
        engine.call_stack().len() as i64,
        line as i64,
    ];
    writer.timestamp(session.counts().cycles)?;
    for (value, (code, width, last)) in
        fixed.into_iter().chain(globals.keys().map(|&register| engine.registers()[usize::from(register)])).zip(signals)
    {
        if last.replace(value) != Some(value) {
            writer.change_vector(
                *code,
                (0..(64 - value.leading_zeros()).clamp(1, *width)).rev().map(|bit| Value::from(value >> bit & 1 == 1)),
            )?;
        }
    }
    Ok(())
}

impl Observer for Trace {
    fn stop_points(&mut self, session: &Session) -> StopPoints {
        self.steps = StopPoints::at_steps(session);
        if self.detail == Detail::Word { StopPoints::every_cycle() } else { self.steps.clone() }
    }

    fn look(&mut self, session: &Session) {
        if self.failure.is_none() {
            self.failure = self.write(session).err();
        }
    }
}
