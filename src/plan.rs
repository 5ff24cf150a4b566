//! Runs jobs one after another.

use std::time::Instant;

use aplm_host::{Batch, Console, Ending, Error, Job, Options, Rom, Session, Stats};

use crate::status::{Status, status_of};
use crate::streams::{self, Streams};

/// What every job of one command is run with.
pub struct Plan {
    pub rom: Rom,
    pub options: Options,
    pub batch: Batch,
}

impl Plan {
    pub fn run(&self, job: &Job, console: &mut dyn Console) -> Result<(Ending, Stats), Error> {
        let (start, mut session) = (Instant::now(), Session::new(&self.rom, &self.options)?);
        let ending = self.batch.run(job, &mut session, console);
        Ok((ending, Stats::of(&session, start)))
    }

    pub fn run_in_turn(&self, jobs: &[Job]) -> Result<(Status, Stats), Error> {
        let (mut worst, mut total) = (Status::Success, Stats::default());
        for job in jobs {
            let (ending, stats) = self.run(job, &mut Streams::for_job(job))?;
            // A listing that is cut short, as by `head`, has lost nothing.
            if self.options.translation.is_some()
                && let Ending::Io(error) = ending
            {
                streams::unless_closed(error)?;
                break;
            }
            worst = worst.max(status_of(ending)?.or_programs(&stats));
            total.add(&stats);
        }
        Ok((worst, total))
    }
}
