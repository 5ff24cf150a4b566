//! The SIMPLE processor has the manual's numbers in Rust. They must be the ROM's.

use aplm_microcode::Symbol;

use super::super::processor::{self, FCNCTRC, FCNRTRC, INTRPT, IORG, STEP};
use super::super::trap;
use super::*;

fn rom_has(name: &str, number: i64) {
    assert_eq!(Bench::of("").board.view().constant(name), Ok(number), "{name}");
}

#[test]
fn the_traps() {
    for &(name, (class, number)) in trap::ALL {
        rom_has(name, u16::from_be_bytes([class, number]).into());
    }
}

#[test]
fn the_mailbox() {
    rom_has("MAILBOX", 4 * processor::FF_SA as i64);
    for (field, address) in [
        ("Mailbox.command", processor::APLCOMWD),
        ("Mailbox.status", processor::APLSTATWD),
        ("Mailbox.data_segment", processor::APLDSEGWD),
        ("Mailbox.procedure_segments", processor::APLPSEG0WD),
    ] {
        rom_has(field, 4 * (address - processor::FF_SA) as i64);
    }
    rom_has("FF_SA_PORT", processor::FF_SA_PORT.into());
    rom_has("TRAPPED", processor::TRAPPED.into());
}

#[test]
fn the_state_area() {
    for (field, half) in [
        ("State.sbase", State::Sbase),
        ("State.ltop", State::Ltop),
        ("State.lbase", State::Lbase),
        ("State.flags", State::Flags),
        ("State.trap_code", State::TrapCode),
        ("State.rover", State::Rover),
        ("State.blockptr", State::Blockptr),
    ] {
        rom_has(field, 2 * half as i64);
    }
    for (field, mask) in [
        ("State.iorg", IORG),
        ("State.fcnctrc", FCNCTRC),
        ("State.fcnrtrc", FCNRTRC),
        ("State.step", STEP),
        ("State.intrpt", INTRPT),
    ] {
        let symbol = Bench::of("").board.image.symbol(field);
        assert!(matches!(symbol, Some(Symbol::Field { bits, .. }) if 1 << bits.shift == mask), "{field}");
    }
}

#[test]
fn the_types_of_descriptors() {
    for (name, descriptor) in [
        ("INTEGER", Descriptor::Integer(0)),
        ("CHARACTER", Descriptor::Character(0)),
        ("ARRAY", Descriptor::Array(0)),
        ("INDIRECT", Descriptor::LocalReference(0)),
        ("UNDEFINED", Descriptor::Undefined),
    ] {
        let limit = Bench::of("").board.view().constant("INTEGER_LIMIT").unwrap();
        rom_has(name, i64::from(descriptor.word()) / limit);
    }
}
