//! Starting, stopping and tracing.

use super::*;
use crate::machines::crms::processor::INTRPT;

const FCNCTRC: u16 = 1 << 1;
const FCNRTRC: u16 = 1 << 2;
const STEP: u16 = 1 << 3;

#[test]
fn the_three_statuses() {
    let mut bench = Bench::of("GO 8");
    assert_eq!(bench.obey(false, 100), Some(2));
    assert_eq!(bench.obey(true, 500), None);
    assert_eq!(bench.obey(false, 100), Some(2));
    assert_eq!(bench.obey(true, 500), None);
    assert_eq!(bench.obey(true, 100), Some(1));
    bench.processor().go_to(11);
    assert_eq!((bench.obey(true, 100), bench.core().trap()), (Some(3), BREAKPOINT));
}

#[test]
fn step_mode_traps_at_each_next_instruction() {
    let mut bench = Bench::of("SHORT_CONSTANT 2 ⋄ CONSTANT_VECTOR 1 2 ⋄ SUM");
    bench.set_flags(STEP);
    let steps: Vec<_> = (0..4).map(|_| (bench.run_to_trap(), bench.core().frame().pctr)).collect();
    assert_eq!(steps, [((2, 1), 10), ((2, 1), 20), ((2, 1), 21), (BREAKPOINT, 21)]);
}

#[test]
fn tracing_needs_both_the_flag_and_the_header_bit() {
    const CALLTRACE: u8 = 0x80;
    const RTNTRACE: u8 = 0x40;
    for (flags, bits, trap, function) in [
        (FCNCTRC, CALLTRACE, (2, 2), 2),
        (FCNRTRC, RTNTRACE, (2, 3), 2),
        (FCNCTRC, RTNTRACE, BREAKPOINT, 1),
        (FCNRTRC, CALLTRACE, BREAKPOINT, 1),
    ] {
        let mut callee = block("RETURN", 0, 0, false, &[]).bytes;
        callee[0] |= bits;
        let mut bench = Bench::with(&[&block("CALL 0 0 2 ⋄ BREAKPOINT", 0, 0, false, &[]).bytes, &callee]);
        bench.set_flags(flags);
        assert_eq!((bench.run_to_trap(), bench.core().frame().function), (trap, Callee(function)));
    }
}

#[test]
fn genscalar_stops_in_mid_array_and_goes_on() {
    let mut bench = Bench::of("SHORT_CONSTANT 300 ⋄ INDEX_GENERATOR ⋄ SHORT_CONSTANT 1 ⋄ SUM");
    assert_eq!((bench.obey(true, 2500), bench.obey(false, 100)), (None, Some(2)));
    let (flags, nelts) = (bench.core().state(State::Flags), bench.core().word(DATA_BASE + 4));
    assert!(flags & INTRPT != 0 && (1..300).contains(&nelts), "{nelts}");
    let opno = bench.core().word(DATA_BASE + 2);
    bench.processor().set_word(DATA_BASE + 2, 16);
    assert_eq!(bench.run_to_trap(), (3, 10));
    bench.processor().set_word(DATA_BASE + 2, opno);
    assert_eq!(bench.run_to_trap(), BREAKPOINT);
    assert_eq!(bench.stack(), format!("[300:{}]", (1..=300).map(|number| format!(" {number}")).collect::<String>()));
    bench.assert_sound();
}

#[test]
fn a_stack_outside_the_segment_is_refused() {
    let mut bench = Bench::of("");
    bench.processor().set_state(State::Ltop, 256);
    assert_eq!(bench.run_to_trap(), (3, 2));
}
