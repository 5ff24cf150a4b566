//! The APL processor alone, against its manual. Nothing here mends a trap.

mod instructions;
mod numbers;
mod properties;
mod protocol;

use aplm_machine::Stop;
use aplm_translator::crms::{Block, Callee, Descriptor, assemble, charset};

use super::audit::{audit, blocks};
use super::processor::{Core, DATA_BASE, Division, MEMORY_BYTES, PROGRAM_BASE, Processor, State, Value};
use super::trap::Trap;
use crate::machines::interface::Board;
use crate::{Machine, Rom, WorkspaceSize};

const BREAKPOINT: Trap = (2, 4);
/// The address of the first function of a test's segment.
const FIRST_BLOCK: usize = 8;

/// A data segment of 1024 words: 56 globals from 8, array storage from 64, and the stack from 768.
struct Bench {
    board: Board,
    division: Division,
}

/// A block of the instructions in `code`, which has `⋄` between them.
fn block(code: &str, arguments: usize, locals: usize, has_result: bool, line_table: &[u16]) -> Block {
    let instructions =
        code.split('⋄').filter(|text| !text.trim().is_empty()).map(|text| assemble(text, &mut charset()).expect(text));
    Block::of(&instructions.collect::<Vec<_>>(), arguments, locals, has_result, line_table)
}

impl Bench {
    /// Ready to start function 1 as the bottom frame.
    fn with(functions: &[&[u8]]) -> Self {
        let rom = Rom::load(Machine::Crms, WorkspaceSize::default(), None).unwrap();
        let mut bench =
            Self { board: Board::new(&rom.config(), MEMORY_BYTES, charset()).unwrap(), division: Division::new(1024) };
        let (division, mut address) = (bench.division, FIRST_BLOCK);
        let mut processor = bench.processor();
        processor.set_up(division);
        processor.set_word(PROGRAM_BASE, (functions.len() as u32 + 1) << 16);
        for (number, bytes) in (1..).zip(functions) {
            processor.set_word(PROGRAM_BASE + number, address as u32);
            processor.set_words(PROGRAM_BASE + address, bytes);
            address += bytes.len() / 4;
        }
        processor.start_from_bottom(Callee(1), 1);
        bench
    }

    fn of(code: &str) -> Self {
        Self::with(&[&block(&format!("{code} ⋄ BREAKPOINT"), 0, 0, false, &[]).bytes])
    }

    fn processor(&mut self) -> Processor<'_> {
        Processor(&mut self.board.engine)
    }

    fn core(&self) -> Core<'_> {
        Core(&self.board.engine)
    }

    /// Gives a command, and runs for at most `cycles`. If the processor sets FF_AS, gives its status.
    fn obey(&mut self, start: bool, cycles: u64) -> Option<u32> {
        self.processor().command(start);
        let stop = self.board.engine.run(self.board.engine.counts().cycles + cycles);
        assert!(matches!(stop, Stop::Limit | Stop::Waiting(0)), "{stop:?}{}", self.board.view().backtrace());
        self.board.engine.take_output().last().map(|_| self.core().status())
    }

    fn run_to_trap(&mut self) -> Trap {
        assert_eq!(self.obey(true, 1_000_000), Some(3));
        self.core().trap()
    }

    /// Steps over the BREAKPOINT that has just trapped.
    fn go_on(&mut self) -> Trap {
        let pctr = self.core().frame().pctr;
        self.processor().go_to(pctr + 1);
        self.run_to_trap()
    }

    fn set_flags(&mut self, flags: u16) {
        self.processor().set_state(State::Flags, flags);
    }

    /// The operands from the first down, such as `[2 2: 1 2.0 'A' ¯4] 7`.
    fn stack(&self) -> String {
        let scalar = |descriptor| match descriptor {
            Descriptor::Integer(integer) => integer.to_string(),
            Descriptor::Real(real) => format!("{real:?}"),
            Descriptor::Character(code) => format!("{:?}", char::from(code)),
            other => format!("{other:?}"),
        };
        let spelled = |descriptor| match self.core().value(descriptor).filter(|value| !value.shape.is_empty()) {
            Some(Value { shape, elements }) => {
                let shape: Vec<_> = shape.iter().map(usize::to_string).collect();
                format!(
                    "[{}:{}]",
                    shape.join(" "),
                    elements.into_iter().map(|element| format!(" {}", scalar(element))).collect::<String>()
                )
            }
            None => scalar(descriptor),
        };
        (0..)
            .map_while(|number| self.core().operand(number))
            .map(spelled)
            .collect::<Vec<_>>()
            .join(" ")
            .replace('-', "¯")
    }

    /// Every word that means something: all but the trap code, the inside of free blocks, and the stack above LTOP.
    fn state(&self) -> Vec<u32> {
        let core = self.core();
        let mut words: Vec<_> =
            (0..=core.stack_address(core.state(State::Ltop))).map(|address| core.word(DATA_BASE + address)).collect();
        words[2] = 0;
        for block in blocks(core, self.division).filter(|&block| core.block(block).is_free) {
            let (first, size) = (usize::from(block), usize::from(core.block(block).size));
            words[first + 2..first + size - 1].fill(0);
            words[first] &= 0x8000_FFFF;
            words[first + size - 1] &= 0xFFFF;
        }
        words
    }

    fn assert_sound(&self) {
        assert_eq!(audit(self.core(), self.division), Ok(()));
    }
}
