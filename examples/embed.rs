//! Uses aplm as a library: `cargo run --example embed` runs one job on every machine.

use aplm_host::testing::Transcript;
use aplm_host::{Batch, Error, Job, Machine, Options, Rom, Session, WorkspaceSize};

fn main() -> Result<(), Error> {
    let job = Job::new("squares", "+/(⍳10)*2");
    for &machine in Machine::ALL {
        let rom = Rom::load(machine, WorkspaceSize::default(), None)?;
        let mut session = Session::new(&rom, &Options::default())?;
        // A transcript keeps what the job prints. Implement `Console` to send it elsewhere.
        let mut transcript = Transcript::default();
        let ending = Batch::default().run(&job, &mut session, &mut transcript);
        println!("{machine}: {} in {} cycles, {ending:?}", transcript.printed.trim_end(), session.counts().cycles);
    }
    Ok(())
}
