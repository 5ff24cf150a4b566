//! `aplm asm`.

use aplm_host::{Error, Rom, extract_sources};

use crate::Status;
use crate::arguments::{Asm, Hardware};
use crate::output::Output;
use crate::terminal::print;

pub fn asm(arguments: &Asm) -> Result<Status, Error> {
    let Hardware { machine, ws } = arguments.hardware;
    if let Some(folder) = &arguments.extract {
        let rom = extract_sources(machine, folder)?;
        print(&format!("Edit the files in {}, then run a job with --rom {}\n", folder.display(), rom.display()))?;
        return Ok(Status::Success);
    }
    let rom = Rom::load(machine, ws, arguments.source.as_deref())?;
    if let Some(path) = &arguments.output {
        Output::new(path)?.write(&rom.to_bytes())?;
    }
    if arguments.listing {
        print(&rom.listing())?;
    }
    if arguments.disassemble {
        print(&rom.disassembly())?;
    }
    if !arguments.listing && !arguments.disassemble {
        let (words, constants) = rom.extent();
        print(&format!("{words} words, {constants} constants\n"))?;
    }
    Ok(Status::Success)
}
