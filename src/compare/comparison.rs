//! Runs one job on every machine, and sees whether their outputs agree.

use aplm_host::{Console, Error, Machine};

use super::measure::{Cost, Trial};
use super::recorder::{Input, Output};

/// What one job cost on each machine.
pub struct Comparison {
    pub rows: Vec<Row>,
}

pub struct Row {
    pub machine: Machine,
    /// Or why the machine could not run the job.
    pub outcome: Result<Finished, String>,
}

pub struct Finished {
    pub cost: Cost,
    /// The first line of its output, from 1, that is not as most machines have it.
    pub differs_at: Option<usize>,
}

impl Comparison {
    /// Runs the trial on each machine in turn. `console` is asked for each line of input once, and is
    /// given no output.
    pub fn run(trial: &Trial, console: &mut dyn Console) -> Result<Self, Error> {
        if let Some(library) = &trial.options.library {
            library.read_dir().map_err(|cause| Error::at(library, cause))?;
        }
        let mut input = Input::from(console);
        let runs: Vec<_> = Machine::ALL.iter().map(|&machine| trial.on(machine, &mut input)).collect();
        let outputs = || runs.iter().flatten().map(|(_, output)| output);
        let supporters = |output: &&Output| outputs().filter(|other| other.differs_at(output).is_none()).count();
        let usual = outputs().rev().max_by_key(supporters);
        let row = |(&machine, run): (&Machine, &Result<(Cost, Output), String>)| Row {
            machine,
            outcome: run.as_ref().map_err(String::clone).map(|(cost, output)| Finished {
                cost: *cost,
                differs_at: usual.and_then(|usual| output.differs_at(usual)),
            }),
        };
        Ok(Self { rows: Machine::ALL.iter().zip(&runs).map(row).collect() })
    }

    /// Whether any machine ran the job to its end.
    pub fn any_finished(&self) -> bool {
        self.rows.iter().any(|row| row.outcome.is_ok())
    }
}
