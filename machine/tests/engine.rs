//! The engine, against its manual.

use std::sync::Arc;

use aplm_machine::{Counts, Engine, Fault, Memory, Stop};
use aplm_microcode::word::{Access, Alu, Bits, Condition, Operand, Sequence, Size, Word};
use aplm_microcode::{Assembly, Image, SourceFile, assemble};

const NOTHING: Word = Word {
    alu: Alu::Pass,
    a: Operand::Register(0),
    b: Operand::Register(0),
    scale: 0,
    access: Access::None,
    size: Size::Byte,
    bits: Bits::ALL,
    destination: None,
    c: Operand::Register(0),
    condition: Condition::Always,
    sequence: Sequence::Next,
    target: 0,
};

fn engine(image: Image) -> Engine {
    Engine::new(Arc::new(image), Memory::new(256).unwrap(), 0)
}

fn of_words(words: &[Word], constants: &[i64]) -> Engine {
    engine(Image::new(words.iter().map(|word| word.encode()).collect(), constants.into()))
}

fn of_source(body: &str) -> Engine {
    let root = SourceFile { path: "test.mc".into(), text: format!("routine main() {{\n{body}\n}}") };
    engine(assemble(Assembly { root, find_module: &|_| Err(String::new()), parameters: &[], tests: false }).unwrap())
}

#[test]
fn counts_are_exact_wherever_it_stops() {
    let source = "for index in 0..10 { byte[index + 100] = byte[index] }";
    let mut whole = of_source(source);
    assert_eq!(whole.run(u64::MAX), Stop::Halted(0));
    assert_eq!(whole.counts(), Counts { cycles: 31, reads: 10, writes: 10 });
    let mut stepped = of_source(source);
    for cycle in 0..=31 {
        assert_eq!((stepped.run(cycle), stepped.counts().cycles), (Stop::Limit, cycle));
    }
    assert_eq!((stepped.counts(), stepped.registers()), (whole.counts(), whole.registers()));
}

#[test]
fn memory_is_big_endian_and_needs_no_alignment() {
    let mut engine = of_source("word[1] = 0x8192_A3B4\nhalt half[2]");
    assert_eq!(engine.run(u64::MAX), Stop::Halted(0x92A3));
    assert_eq!(engine.memory().bytes()[..6], [0, 0x81, 0x92, 0xA3, 0xB4, 0]);
}

#[test]
fn an_empty_port_waits_without_spending_cycles() {
    let mut engine = of_source("loop { port[2] = port[7] + 1 }");
    assert_eq!((engine.run(100), engine.counts().cycles), (Stop::Waiting(7), 0));
    engine.supply(7, &[10, 255]);
    assert_eq!(engine.run(100), Stop::Waiting(7));
    assert_eq!(engine.take_output(), [(2, 11), (2, 0)]);
}

#[test]
fn each_fault_stops_before_its_word_has_any_effect() {
    let constant = Operand::Constant;
    let load = Word { destination: Some(1), a: constant(0), ..NOTHING };
    let store = Word { access: Access::Write, c: constant(0), ..NOTHING };
    for (word, fault) in [
        (Word { access: Access::Read, size: Size::Half, ..load }, Fault::MemoryAddress(255)),
        (Word { a: constant(1), ..store }, Fault::MemoryAddress(-1)),
        (Word { access: Access::Constant, ..load }, Fault::ConstantAddress(255)),
        (Word { a: constant(2), ..load }, Fault::ConstantAddress(2)),
        (Word { access: Access::Output, a: constant(1), ..load }, Fault::Port(-1)),
        (Word { alu: Alu::Divide, ..load }, Fault::Division),
        (Word { alu: Alu::HighQuotient, b: constant(0), ..load }, Fault::Division),
        (Word { sequence: Sequence::Dispatch, target: 1, ..store }, Fault::ControlAddress(-1)),
        (Word { sequence: Sequence::Return, ..store }, Fault::CallStackEmpty),
    ] {
        let mut engine = of_words(&[word], &[255, -1]);
        assert_eq!(engine.run(9), Stop::Fault(fault));
        assert_eq!((engine.counts(), engine.address()), (Counts::default(), 0));
        assert!(
            engine.registers().iter().all(|&value| value == 0) && engine.memory().bytes().iter().all(|&byte| byte == 0)
        );
    }
}

#[test]
fn the_call_stack_holds_64_addresses() {
    let mut engine = of_words(&[Word { sequence: Sequence::Call, ..NOTHING }], &[]);
    assert_eq!((engine.run(1000), engine.call_stack().len()), (Stop::Fault(Fault::CallStackFull), 64));
}

#[test]
fn unwinding_empties_the_call_stack() {
    let words = [
        Word { sequence: Sequence::Call, target: 1, ..NOTHING },
        Word { sequence: Sequence::Unwind, target: 2, ..NOTHING },
    ];
    let mut engine = of_words(&words, &[]);
    assert_eq!(engine.run(9), Stop::Fault(Fault::UndefinedWord));
    assert_eq!((engine.address(), engine.call_stack()), (2, &[][..]));
}

#[test]
fn tallies_count_each_pass_and_cost_no_cycle() {
    let run = |tally: &str| {
        let text = format!("routine main() {{\n for i in 0..7 {{\n {tally}\n byte[i] = i\n }}\n}}");
        let root = SourceFile { path: "main.mc".into(), text };
        let find_module = &|_: &str| Err(String::new());
        let mut engine = engine(assemble(Assembly { root, find_module, parameters: &[], tests: false }).unwrap());
        engine.take_census();
        assert_eq!(engine.run(100), Stop::Halted(0));
        (engine.counts(), Vec::from_iter(engine.tallies()))
    };
    assert_eq!(run("tally get, put, get"), (run("").0, vec![("get".into(), 14), ("put".into(), 7)]));
}
