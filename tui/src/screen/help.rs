//! The help page.

use aplm_debugger::HELP;
use aplm_translator::keyboard;

const KEYS: &str = "\
s  one microinstruction        t  a token or instruction
n  over a routine              l  an APL line
o  out of this routine         c  to a breakpoint; any key interrupts
The capital letter does the same backwards.

b  breakpoint on the line under the cursor, in the APL or the microcode
a  repeat the last step as an animation; + and - set its speed
i  type a statement, or answer ⎕      :  type a command
/  search the microcode               q  quit

1 2 3 4  layouts      Tab  next pane      ↑ ↓ PgUp PgDn  scroll
z  fill the screen    v V  other views    The mouse chooses and scrolls.
";

pub fn text() -> String {
    let commands = HELP.map(|(form, meaning)| format!(":{form:27}{meaning}\n")).concat();
    format!("{KEYS}\n{}\n{commands}", keyboard::chart())
}
