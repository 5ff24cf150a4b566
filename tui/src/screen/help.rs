//! The help pages.

use aplm_debugger::HELP;
use aplm_translator::keyboard;

const KEYS: &str = "\
t  a token or instruction      s  one microword
l  an APL line                 n  over a routine of microcode
c  to a breakpoint             o  out of this routine
r  to the line under the cursor, in the APL or the microcode
With Shift, each goes backwards. Any key interrupts a long run.

h  what this pane shows               b  breakpoint under the cursor
i  type a statement, or answer ⎕      :  type a command
a  animate; + and - set the speed     /  search the microcode
x  hexadecimal, decimal or octal      q  quit

1 2 3 4  layouts      Tab  next pane      ← → ↑ ↓ PgUp PgDn  scroll
z  fill the screen    v V  other views    Ctrl-Z  suspend

The time line, at the top, marks ┼ lines, o output, ● breakpoints and
! errors. Click it to go there. A click on source moves the cursor.
";

pub fn text() -> String {
    let commands = HELP.map(|(form, meaning)| format!(":{form:27}{meaning}\n")).concat();
    format!("{KEYS}\n{commands}\n{}", keyboard::chart())
}

pub fn of_pane(help: &str) -> String {
    format!("{help}\n\nTab goes to the next pane, z makes this one fill the screen, and v changes it.")
}
