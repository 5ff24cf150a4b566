//! `aplm compare`.

use aplm_host::compare::{Comparison, claims};
use aplm_host::{Batch, Error, Options};

use crate::Status;
use crate::arguments::Compare;
use crate::terminal::{self, Terminal};

pub fn compare(arguments: &Compare) -> Result<Status, Error> {
    if arguments.claims {
        return terminal::print(&claims()?).map(|()| Status::Success);
    }
    let (job, mut options) = (arguments.job.required()?, Options::default());
    options.library.clone_from(&arguments.lib);
    let batch = Batch { keep_going: arguments.keep_going, max_cycles: arguments.max_cycles };
    let (counts_elements, mut console) = (arguments.json || arguments.csv, Terminal::showing_progress(job.name()));
    let comparison = Comparison::run(&job, arguments.ws, &options, batch, counts_elements, &mut console)?;
    terminal::print(&match (arguments.json, arguments.csv) {
        (true, _) => comparison.json(),
        (_, true) => comparison.csv(),
        _ => comparison.table(),
    })?;
    Ok(if comparison.any_finished() { Status::Success } else { Status::Failed })
}
