//! `aplm compare`: one job on every machine, side by side; and the papers' claims, measured.

mod cells;
mod claims;
mod comparison;
mod effort;
mod elements;
mod formats;
mod inversion;
mod measure;
mod paging;
mod printing;

use std::path::PathBuf;

use aplm_host::{Batch, Error, Options, WorkspaceSize};
use clap::Args;

use self::claims::claims;
use self::comparison::Comparison;
use self::measure::Trial;
use crate::arguments::{OneJob, VirtualMemory};
use crate::status::Status;
use crate::streams::{self, Streams};

#[derive(Args)]
pub struct Compare {
    #[command(flatten)]
    job: OneJob,
    /// Workspace size, up to 2G
    #[arg(long, value_name = "SIZE", default_value_t)]
    ws: WorkspaceSize,
    #[command(flatten)]
    virtual_memory: VirtualMemory,
    /// Stop the job on a machine after N cycles
    #[arg(long, value_name = "N")]
    max_cycles: Option<u64>,
    /// The folder for workspaces and files, outside which a job cannot reach [default: the current one]
    #[arg(long, value_name = "DIR")]
    lib: Option<PathBuf>,
    /// After an APL error, go on with the next line, and count the error's name as output
    #[arg(long)]
    keep_going: bool,
    /// Print the data as JSON
    #[arg(long)]
    json: bool,
    /// Print the data as CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Take no job, but measure the claims of the papers, and print a page of Markdown
    #[arg(long, exclusive = true)]
    claims: bool,
}

pub fn compare(arguments: &Compare) -> Result<Status, Error> {
    if arguments.claims {
        return streams::print(&claims()?).map(|()| Status::Success);
    }
    let (job, mut options) = (arguments.job.required()?, Options::default());
    options.library.clone_from(&arguments.lib);
    let batch = Batch { keep_going: arguments.keep_going, max_cycles: arguments.max_cycles };
    let (counts_elements, paging) = (arguments.json || arguments.csv, arguments.virtual_memory.paging());
    let trial = Trial { job: &job, size: arguments.ws, options: &options, batch, counts_elements, paging };
    let comparison = Comparison::run(&trial, &mut Streams::showing_progress(job.name()))?;
    streams::print(&match (arguments.json, arguments.csv) {
        (true, _) => comparison.json(),
        (_, true) => comparison.csv(),
        _ => comparison.table(),
    })?;
    Ok(if comparison.any_finished() { Status::Success } else { Status::Failed })
}
