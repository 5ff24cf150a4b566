//! The standard streams.

use std::fmt::Display;
use std::io::{self, BufRead, ErrorKind, Read, Write};

use aplm_host::{AplError, Console, Error};

/// In bytes. Input with no line ends must not fill memory.
const LONGEST_INPUT_LINE: u64 = 16 << 20;

pub struct Terminal;

impl Console for Terminal {
    fn print(&mut self, text: &str) -> io::Result<()> {
        let mut output = io::stdout().lock();
        output.write_all(text.as_bytes())?;
        output.flush()
    }

    fn error(&mut self, error: &AplError) {
        complain(error);
    }

    fn read_line(&mut self) -> io::Result<Option<String>> {
        let mut line = String::new();
        let length = io::stdin().lock().take(LONGEST_INPUT_LINE).read_line(&mut line)?;
        if length as u64 == LONGEST_INPUT_LINE {
            return Err(io::Error::other(format!("a line of input has at most {} MB", LONGEST_INPUT_LINE >> 20)));
        }
        Ok((length > 0).then(|| line.trim_start_matches('\u{FEFF}').trim_end_matches(['\n', '\r']).into()))
    }
}

/// Writes a line to standard error. If that fails there is nowhere left to say so.
pub fn complain(message: &impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

pub fn print(text: &str) -> Result<(), Error> {
    Terminal.print(text).or_else(unless_closed)
}

/// A reader that has gone away, as `head` does, is no error.
pub fn unless_closed(error: io::Error) -> Result<(), Error> {
    match error.kind() {
        ErrorKind::BrokenPipe => Ok(()),
        _ => Err(Error::Unusable(format!("standard input or output: {error}"))),
    }
}
