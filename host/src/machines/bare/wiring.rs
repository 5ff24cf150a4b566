//! What a bare ROM is connected to.

use std::sync::Arc;

use super::location::Location;
use super::program::Program;

/// The lines of the job.
pub const JOB_PORT: u8 = 0;
/// Standard input.
pub const INPUT_PORT: u8 = 1;
/// Where the first program starts, in eight bytes.
pub const ENTRY_PORT: u8 = 2;
/// The size of memory, in eight bytes.
pub const MEMORY_PORT: u8 = 3;
/// How many bytes of raw input are ready: 1, 2 for more than one, or 0 at its end.
pub const READY_PORT: u8 = 4;
/// Raw output here is standard error.
pub const ERROR_PORT: u8 = 2;

/// The default is an empty memory, and ports that carry text.
#[derive(Clone, Default)]
pub struct Wiring {
    pub programs: Vec<Arc<Program>>,
    /// Whether input and output are bytes, and not text.
    pub is_raw: bool,
    /// With no job, its port gives standard input too.
    pub has_no_job: bool,
    /// What a case sets before it runs. They are kept here so that a reloaded ROM gets them too.
    pub settings: Vec<(Location, i64)>,
}
