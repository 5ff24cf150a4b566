//! Catching errors, tracing and stopping leave storage sound, wherever the room runs out.

use aplm_host::Machine;

use crate::common::run_on;

const DEFINITIONS: &str = "∇Z←F X;L;⎕PR
L←X,⍳9
Z←'L,1' ⎕EA '(L,G X)[99]'
'→0' ⎕EA 'Z←Z,⎕FI ''1 2'''
∇
∇Z←G X
Z←'X,X' ⎕EA '⎕ES ''NO'''
∇
T∆G←1 ⋄ S∆F←2 ⋄ A←1 2 3
";
const JOB: &str = "+/'0' ⎕EA 'F A'\nA←F A,1\n→⎕LC\nA[9 99]\n→2\n→";

#[test]
fn any_allocation_may_fail() {
    for &machine in Machine::ALL {
        let character_bytes = if machine == Machine::Crms { 4 } else { 1 };
        let roomy = run_on(machine, "64K", &format!("{DEFINITIONS}{JOB}"));
        assert_eq!(roomy.printed, "F[2]\nF[2]\nG[1] 1 2 3 1 1 2 3 1\nG[1] 1 2 3 1 2 3\n55\n", "{machine}");
        for room in (0..2400).step_by(24) {
            let filler = format!("FILLER←(0⌈⌊(⎕WA-{room})÷{character_bytes})⍴'X'");
            let cramped = run_on(machine, "64K", &format!("{DEFINITIONS}{filler}\n{JOB}\n)RESET\n)ERASE FILLER\n6×7"));
            assert!(cramped.printed.ends_with("42\n"), "{machine}, with {room} bytes: {:?}", cramped.errors);
        }
    }
}
