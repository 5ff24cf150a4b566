//! A debugger in this process, for tests that give it many commands.

use aplm_debugger::Debugger;
use aplm_host::{Batch, Job, Machine, Options, Rom, Session};

pub struct Rig<'a>(pub Debugger<'a>);

impl Rig<'_> {
    /// What the commands, which are a line each, print.
    pub fn run(&mut self, commands: &str) -> String {
        let reply = |command| self.0.command(command, &mut |_| true).unwrap_or_else(|why| panic!("{command}: {why}"));
        commands.lines().map(reply).collect()
    }

    /// The cycle that they lead to.
    pub fn cycle_after(&mut self, commands: &str) -> u64 {
        self.run(commands);
        self.0.cycle()
    }

    pub fn refusal(&mut self, command: &str) -> String {
        self.0.command(command, &mut |_| true).expect_err(command).to_string()
    }

    /// Each cycle at which `command` stops, until it stops for another reason than `is_wanted` allows.
    pub fn stops(&mut self, command: &str, is_wanted: fn(&str) -> bool) -> Vec<u64> {
        std::iter::from_fn(|| Some(self.cycle_after(command)).filter(|_| is_wanted(self.0.status()))).collect()
    }
}

pub fn on_rom(rom: &Rom, job: &str, test: impl FnOnce(&mut Rig)) {
    let mut session = Session::new(rom, &Options::default()).unwrap();
    let mut rig = Rig(Debugger::new(&mut session, Some(&Job::new("job", job)), Batch::default()));
    test(&mut rig);
    rig.run("delete\ncontinue");
    if rig.0.status() == "the job has ended" {
        drop(rig);
        session.audit().unwrap();
    }
}

pub fn rom(machine: Machine) -> Rom {
    Rom::load(machine, "1M".parse().unwrap(), None).unwrap()
}

/// Runs `test`, and then the rest of the job, after which storage must be sound.
pub fn on(machine: Machine, job: &str, test: impl FnOnce(&mut Rig)) {
    on_rom(&rom(machine), job, test);
}
