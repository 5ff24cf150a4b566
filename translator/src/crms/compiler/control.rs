//! The code for `⎕EA`, and for trace and stop vectors. The SIMPLE processor does the rest, at their traps.

use super::state::Compiler;
use crate::crms::instruction::{Instruction, Op, Service};
use crate::syntax::Watch;

impl Compiler<'_> {
    /// The text is on top, and its alternate is next. One of the two leaves its result in their place.
    pub(super) fn attempt(&mut self, is_statement: bool) {
        self.call_service(if is_statement { Service::AttemptStatement } else { Service::AttemptValue });
        let returned = self.here();
        self.drop_operands(2);
        let jump = self.block.bytes.len();
        self.emit(Instruction::Go(Op::Go, 0));
        self.block.alternates.push((returned, self.here()));
        self.plain(Op::Eat1);
        self.library_call("TIDY");
        self.call_service_on(if is_statement { Service::ExecuteStatement } else { Service::ExecuteValue }, 1);
        let end = self.here();
        self.block.bytes[jump + 1..][..2].copy_from_slice(&end.to_be_bytes());
        if is_statement {
            self.branch();
        }
    }

    pub(super) fn watch(&mut self, watch: Watch) {
        self.block.watches.push((self.here(), self.line, watch));
        self.plain(Op::Breakpoint);
    }
}
