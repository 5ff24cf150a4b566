//! What must hold for any numbers, any order of allocation, any moment of stopping, and any code.

use std::collections::BTreeSet;

use aplm_translator::crms::{Instruction, Op};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{RngSeed, TestRunner};

use super::*;

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1973), failure_persistence: None, ..ProptestConfig::default() }
}

/// Numbers with few bits make ties, and close exponents make cancellation.
fn number() -> impl Strategy<Value = Descriptor> {
    let coefficient = prop_oneof![-9..9, -8_388_607..8_388_607, 8_388_600..8_388_607];
    let real = (coefficient.clone(), prop_oneof![-3..3, -30..30, -150..105])
        .prop_map(|(coefficient, power)| Descriptor::real(f64::from(coefficient) * 2_f64.powi(power)).unwrap());
    prop_oneof![1 => coefficient.prop_map(Descriptor::Integer), 3 => real]
}

/// An `f64` has over twice 23 bits and two more, so rounding its result again is exact rounding.
fn exactly_rounded(op: Op, a: Descriptor, b: Descriptor) -> Result<Descriptor, Trap> {
    let (x, y) = (a.number().unwrap(), b.number().unwrap());
    let exact = match op {
        Op::Sum => x + y,
        Op::Difference => x - y,
        Op::Product => x * y,
        _ if y == 0.0 => return Err((8, 4)),
        _ => x / y,
    };
    match (a, b) {
        (Descriptor::Integer(_), Descriptor::Integer(_)) if op != Op::Quotient => {
            (exact.abs() < 8_388_608.0).then_some(Descriptor::Integer(exact as i32)).ok_or((8, 1))
        }
        _ if exact != 0.0 && exact.abs() < 2_f64.powi(-128) => Err((8, 2)),
        _ => Descriptor::real(exact).ok_or((8, 3)),
    }
}

const WORKOUT: &str = "SHORT_CONSTANT 40 ⋄ INDEX_GENERATOR ⋄ ASSIGN 8 ⋄ CONSTANT_SCALAR 0.3 ⋄ PRODUCT ⋄ FETCH 8 ⋄ DIFFERENCE \
    ⋄ CEILING ⋄ CONSTANT_VECTOR 4 10 ⋄ RESHAPE ⋄ SHORT_CONSTANT 7 ⋄ INTERCHANGE ⋄ QUOTIENT ⋄ FETCH 8 ⋄ SHORT_CONSTANT 9 ⋄ LESS";

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn arithmetic_is_exactly_rounded(a in number(), b in number(), op in prop::sample::select(vec![Op::Sum, Op::Difference, Op::Product, Op::Quotient])) {
        let code = [Instruction::Constant(b), Instruction::Constant(a), Instruction::Plain(op), Instruction::Plain(Op::Breakpoint)];
        let mut bench = Bench::with(&[&Block::of(&code, 0, 0, false, &[]).bytes]);
        let trap = bench.run_to_trap();
        prop_assert_eq!(bench.core().operand(0).filter(|_| trap == BREAKPOINT).ok_or(trap), exactly_rounded(op, a, b));
    }

    /// After each trap the next byte is tried, so that the code gets far.
    #[test]
    fn any_code_ends_in_a_trap_or_at_the_limit(code in prop::collection::vec(prop_oneof![any::<u8>(), 0x38..0x40_u8, 0x70..0x74_u8, 0xC0..0xD3_u8, Just(0xA0), 0..9_u8], 60)) {
        let caller = block("CONSTANT_VECTOR 1 2 3 ⋄ ASSIGN 8 ⋄ FETCH 8 ⋄ CALL 1 0 2 ⋄ CALL 1 0 2", 0, 0, false, &[]);
        let mut bench = Bench::with(&[&caller.bytes, &[&[0x20, 1, 0, 2, 0, 3, 0, 14][..], &code].concat()]);
        for _ in 0..40 {
            let Some(status) = bench.obey(true, 20_000) else { break };
            prop_assert!(status == 3 && (1..=10).contains(&bench.core().trap().0));
            let pctr = bench.core().frame().pctr;
            bench.processor().go_to(pctr.wrapping_add(1));
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn stopping_anywhere_changes_nothing(spells in prop::collection::vec(30..900_u64, 1..20)) {
        let (mut direct, mut stopped) = (Bench::of(WORKOUT), Bench::of(WORKOUT));
        prop_assert_eq!(direct.run_to_trap(), BREAKPOINT);
        for cycles in spells {
            if stopped.obey(true, cycles).is_none() {
                prop_assert!(stopped.obey(false, 2000) > Some(1));
            }
        }
        prop_assert_eq!((stopped.run_to_trap(), stopped.stack()), (BREAKPOINT, direct.stack()));
        stopped.assert_sound();
    }
}

#[test]
fn any_order_of_make_and_free_keeps_storage_sound() {
    let turns = prop::collection::vec((8..20_u16, prop::option::of(0..70)), 1500)
        .new_tree(&mut TestRunner::new(seeded(1)))
        .unwrap()
        .current();
    let code = |(global, length): &(u16, Option<i32>)| {
        let value = length.map_or("UNDEFINED".into(), |length| format!("SHORT_CONSTANT {length} ⋄ INDEX_GENERATOR"));
        format!("{value} ⋄ BREAKPOINT ⋄ ASSIGN_NORESULT {global} ⋄ BREAKPOINT ⋄ ")
    };
    let mut bench = Bench::of(&format!("BREAKPOINT ⋄ {}", turns.iter().map(code).collect::<String>()));
    let (mut coalescings, mut slops) = (BTreeSet::new(), BTreeSet::new());
    bench.run_to_trap();
    for (global, _) in turns {
        assert_eq!(bench.go_on(), BREAKPOINT);
        bench.assert_sound();
        if let Descriptor::Array(freed) = bench.core().data(global.into()) {
            let head = bench.core().block(freed);
            coalescings.insert((head.follows_free, bench.core().block(freed + head.size + head.slop).is_free));
            slops.insert(head.slop);
        }
        assert_eq!(bench.go_on(), BREAKPOINT);
        bench.assert_sound();
    }
    assert_eq!((coalescings.len(), slops.len()), (4, 3));
}
