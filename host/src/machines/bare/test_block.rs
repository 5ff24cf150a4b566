//! Judges how a `test` block of microcode has ended.

use aplm_microcode::{Image, MicroTest, TestEnd};
use aplm_translator::Charset;

use crate::machines::interface::{MachineError, MachineResult, View};

/// Fails unless `test` passes by halting with `status`.
pub fn check_halt(test: &MicroTest, view: View, status: i64) -> MachineResult<()> {
    check_end(test, view, TestEnd::new(status, view.engine.registers()))
}

pub fn check_end(test: &MicroTest, view: View, end: TestEnd) -> MachineResult<()> {
    let number = |value: i64| format!("{value} ({value:#018X})");
    let why = match end {
        TestEnd::Raised(raised) if test.raises == Some(raised) => return Ok(()),
        TestEnd::Raised(raised) => {
            format!("raised {}", as_string(view.image, raised).unwrap_or_else(|| number(raised)))
        }
        TestEnd::Halted(0) if test.raises.is_none() => return Ok(()),
        TestEnd::Halted(0) => "raised nothing".into(),
        TestEnd::Halted(status) => format!("halted with status {status}"),
        TestEnd::False => "the assertion is false".into(),
        TestEnd::Compared(left, right) => {
            format!("the assertion is false\n- right {}\n+ left  {}", number(right), number(left))
        }
    };
    Err(MachineError::TestFailed(why))
}

/// The APL machines raise their messages.
fn as_string(image: &Image, address: i64) -> Option<String> {
    let charset = Charset::new(image.table("CHARACTERS")?);
    let (&length, rest) = image.constants().get(address as usize..)?.split_first()?;
    rest.get(..length as usize)?.iter().map(|&code| Some(charset.character(code.try_into().ok()?))).collect()
}
