//! Exit statuses.

use aplm_host::{Ending, Error};

use crate::streams;

/// The exit statuses, from best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success = 0,
    /// An APL error, or a failed test.
    Failed = 1,
    /// Bad usage, or a file that cannot be read or is not valid.
    Unusable = 2,
    /// The cycle limit, an engine fault, or output that nothing reads any more.
    Stopped = 3,
}

/// Also says why a job was stopped, unless it was by a reader that had seen enough.
pub fn status_of(ending: Ending) -> Result<Status, Error> {
    match ending {
        Ending::Success => Ok(Status::Success),
        Ending::AplError => Ok(Status::Failed),
        Ending::Stopped(why) => {
            streams::complain(&why);
            Ok(Status::Stopped)
        }
        Ending::Io(error) => {
            streams::unless_closed(error)?;
            Ok(Status::Stopped)
        }
    }
}
