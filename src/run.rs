//! `aplm run` and `aplm translate`.

use std::time::Instant;

use aplm_host::{Batch, Ending, Error, Form, Session, Stats};

use crate::Status;
use crate::arguments::{Jobs, Run, Setup, Translate};
use crate::output::Output;
use crate::terminal::{self, Terminal};

pub fn run(arguments: &Run) -> Result<Status, Error> {
    let stats_file = arguments.stats.as_deref().map(Output::new).transpose()?;
    let batch = Batch { keep_going: arguments.keep_going, max_cycles: arguments.setup.max_cycles, translation: None };
    let (status, stats) = run_jobs(&arguments.jobs, &arguments.setup, batch)?;
    if let Some(file) = stats_file {
        file.write(format!("{:#}\n", serde_json::json!(stats)).as_bytes())?;
    }
    Ok(status)
}

pub fn translate(arguments: &Translate) -> Result<Status, Error> {
    let form = if arguments.hex { Form::Hex } else { Form::Annotated };
    let batch = Batch { keep_going: true, max_cycles: arguments.setup.max_cycles, translation: Some(form) };
    Ok(run_jobs(&arguments.jobs, &arguments.setup, batch)?.0)
}

fn run_jobs(jobs: &Jobs, setup: &Setup, batch: Batch) -> Result<(Status, Stats), Error> {
    let (jobs, rom) = (jobs.read()?, setup.rom()?);
    let (mut worst, mut stats) = (Status::Success, Stats::default());
    stats.machine = setup.hardware.machine.name();
    for job in &jobs {
        let (start, mut session) = (Instant::now(), Session::new(&rom)?);
        let ending = batch.run(job, &mut session, &mut Terminal);
        stats.add(&session, start);
        worst = worst.max(match ending {
            Ending::Success => Status::Success,
            Ending::AplError => Status::Failed,
            Ending::Stopped(why) => {
                terminal::complain(&why);
                Status::Stopped
            }
            Ending::Io(error) => return terminal::unless_closed(error).map(|()| (worst, stats)),
        });
    }
    Ok((worst, stats))
}
