//! `aplm completions` and `aplm manual`, both made from the command line's own description.

use std::io::{self, Write};

use aplm_host::Error;
use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use crate::command_line::Arguments;
use crate::status::Status;
use crate::streams::{print, unless_closed};

pub fn completions(shell: Shell) -> Result<Status, Error> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "aplm", &mut script);
    print(&String::from_utf8_lossy(&script)).map(|()| Status::Success)
}

pub fn page() -> Result<Status, Error> {
    write_page(&mut io::stdout().lock()).or_else(unless_closed).map(|()| Status::Success)
}

/// One page has it all, so that there is one file to install.
fn write_page(page: &mut dyn Write) -> io::Result<()> {
    let mut command = Arguments::command().disable_help_subcommand(true);
    command.build();
    let whole = Man::new(command.clone());
    for section in [
        Man::render_title,
        Man::render_name_section,
        Man::render_synopsis_section,
        Man::render_description_section,
        Man::render_options_section,
    ] {
        section(&whole, page)?;
    }
    for subcommand in command.get_subcommands() {
        let mut options = Vec::new();
        Man::new(subcommand.clone()).render_options_section(&mut options)?;
        let heading = format!(
            ".SH \"APLM {}\"\n{}.",
            subcommand.get_name().to_uppercase(),
            subcommand.get_about().cloned().unwrap_or_default()
        );
        page.write_all(String::from_utf8_lossy(&options).replace(".SH OPTIONS", &heading).as_bytes())?;
    }
    whole.render_extra_section(page)
}
