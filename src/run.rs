//! `aplm run`, `aplm translate` and `aplm profile`.

use std::io::BufWriter;
use std::time::Instant;

use aplm_host::debug::{Detail, Profile, Trace};
use aplm_host::{Batch, Console, Ending, Error, Form, Job, Options, Rom, Session, Stats};

use crate::Status;
use crate::arguments::{self, Run, TraceBy, TraceFormat, Translate};
use crate::output::Output;
use crate::parallel;
use crate::terminal::{self, Terminal};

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

    fn run_in_turn(&self, jobs: &[Job]) -> Result<(Status, Stats), Error> {
        let (mut worst, mut total) = (Status::Success, Stats::default());
        for job in jobs {
            let (ending, stats) = self.run(job, &mut Terminal::showing_progress(job.name()))?;
            let is_closed = matches!(ending, Ending::Io(_));
            worst = worst.max(status_of(ending)?);
            total.add(&stats);
            if is_closed {
                break;
            }
        }
        Ok((worst, total))
    }
}

/// Also says why a job was stopped.
pub fn status_of(ending: Ending) -> Result<Status, Error> {
    match ending {
        Ending::Success => Ok(Status::Success),
        Ending::AplError => Ok(Status::Failed),
        Ending::Stopped(why) => {
            terminal::complain(&why);
            Ok(Status::Stopped)
        }
        Ending::Io(error) => terminal::unless_closed(error).map(|()| Status::Success),
    }
}

pub fn run(arguments: &Run) -> Result<Status, Error> {
    let stats_file = arguments.stats.as_deref().map(Output::new).transpose()?;
    let (jobs, setup) = (arguments.jobs.read()?, &arguments.setup);
    let plan = Plan {
        rom: setup.rom()?,
        options: setup.options(),
        batch: Batch { keep_going: arguments.keep_going, max_cycles: setup.max_cycles },
    };
    let (status, stats) = match (&arguments.trace, arguments.threads, &jobs[..]) {
        (Some(path), _, [job]) => run_traced(&plan, job, arguments, Output::new(path)?)?,
        (Some(_), ..) => return Err(Error::Unusable("--trace takes one job".into())),
        (None, Some(threads), _) => parallel::run(&plan, &jobs, threads.get())?,
        (None, None, _) => plan.run_in_turn(&jobs)?,
    };
    if let Some(file) = stats_file {
        file.write(format!("{:#}\n", serde_json::json!(stats)).as_bytes())?;
    }
    Ok(status)
}

fn run_traced(plan: &Plan, job: &Job, arguments: &Run, file: Output) -> Result<(Status, Stats), Error> {
    let detail = match arguments.trace_by {
        TraceBy::Microinstruction => Detail::Word,
        TraceBy::Instruction => Detail::Instruction,
        TraceBy::Line => Detail::Line,
    };
    let as_waves = arguments.trace_format.map_or(file.has_extension("vcd"), |format| format == TraceFormat::Vcd);
    let (start, mut session) = (Instant::now(), Session::new(&plan.rom, &plan.options)?);
    let mut trace = Trace::new(Box::new(BufWriter::new(file.create()?)), detail, as_waves);
    let ending = plan.batch.run_observed(job, &mut session, &mut Terminal::showing_progress(job.name()), &mut trace);
    trace.finish().map_err(|cause| file.failed(cause))?;
    Ok((status_of(ending)?, Stats::of(&session, start)))
}

pub fn translate(arguments: &Translate) -> Result<Status, Error> {
    let mut options = arguments.setup.options();
    options.translation = Some(if arguments.hex { Form::Hex } else { Form::Annotated });
    let plan = Plan {
        rom: arguments.setup.rom()?,
        options,
        batch: Batch { keep_going: true, max_cycles: arguments.setup.max_cycles },
    };
    Ok(plan.run_in_turn(&arguments.jobs.read()?)?.0)
}

pub fn profile(arguments: &arguments::Profile) -> Result<Status, Error> {
    let (job, setup) = (arguments.job.required()?, &arguments.setup);
    let folded = arguments.folded.as_deref().map(Output::new).transpose()?;
    let (mut session, mut profile) = (Session::new(&setup.rom()?, &setup.options())?, Profile::default());
    let batch = Batch { keep_going: arguments.keep_going, max_cycles: setup.max_cycles };
    let ending =
        batch.run_observed(&job, &mut session, &mut Terminal::showing_progress(job.name()).silenced(), &mut profile);
    terminal::print(&profile.report(&session, arguments.top))?;
    folded.map_or(Ok(()), |file| file.write(profile.folded(&session).as_bytes()))?;
    status_of(ending)
}
