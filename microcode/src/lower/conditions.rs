//! Lowers conditions to branches, and assertions to halts.

use super::builder::Builder;
use super::calls::Callee;
use crate::debug_info::{EXPECTED, RAISED, TestEnd};
use crate::diagnostic::{Result, Span};
use crate::flow::{BlockId, Exit, Operation, Register, Step, Value, ZERO};
use crate::syntax::tree::{Expression, ExpressionKind};
use crate::word::{Alu, Condition};

/// Where control goes if a condition holds, and if it does not.
pub type BranchTargets = (BlockId, BlockId);

impl<'a> Builder<'_, 'a> {
    /// Ends the current block with a branch on `condition`.
    pub fn branch(&mut self, condition: &'a Expression, targets: BranchTargets) -> Result<()> {
        if self.current.is_none() {
            return Ok(());
        }
        self.with_limits(condition.span, |builder| builder.lower_branch(condition, targets))
    }

    fn lower_branch(&mut self, condition: &'a Expression, targets: BranchTargets) -> Result<()> {
        let (then, otherwise) = targets;
        let span = condition.span;
        let (comparison, left, right) = match &condition.kind {
            ExpressionKind::Not(operand) => return self.branch(operand, (otherwise, then)),
            ExpressionKind::And(first, second) | ExpressionKind::Or(first, second) => {
                let undecided = self.new_block();
                let both = matches!(condition.kind, ExpressionKind::And(..));
                self.branch(first, if both { (undecided, otherwise) } else { (then, undecided) })?;
                self.start(undecided);
                return self.branch(second, targets);
            }
            ExpressionKind::Compare(comparison, left, right) => (*comparison, self.value(left)?, self.value(right)?),
            ExpressionKind::Call(name, arguments) => match self.callee(name)? {
                (Callee::Formula(item, parameters, [value]), wanted) => {
                    let arguments = self.arguments(name, arguments, wanted)?;
                    return self
                        .expand(item, None, parameters, arguments, span, |builder| builder.branch(value, targets));
                }
                (Callee::Alu(Alu::Below), wanted) => {
                    let arguments = self.arguments(name, arguments, wanted)?;
                    let operands = self.plain_values(arguments)?;
                    (Condition::Below, operands[0], operands[1])
                }
                _ => (Condition::NotEqual, self.value(condition)?, ZERO),
            },
            _ => (Condition::NotEqual, self.value(condition)?, ZERO),
        };
        self.compare(left, comparison, right, targets, span);
        Ok(())
    }

    pub fn compare(&mut self, left: Value, condition: Condition, right: Value, targets: BranchTargets, span: Span) {
        let (then, otherwise) = targets;
        if let (Value::Constant(left), Value::Constant(right)) = (left, right) {
            return self.end(Exit::Jump(if condition.holds(left, right) { then } else { otherwise }), span);
        }
        // Only R's side can be computed in the same word as the branch.
        if self.is_temporary(right) && !self.is_temporary(left) {
            return self.compare(right, condition.mirrored(), left, targets, span);
        }
        let step = Step { c: right, ..Step::pass(left, self.site(span)) };
        self.emit(Operation::Step(step));
        self.end(Exit::Branch { condition, then, otherwise }, span);
    }

    /// `and` or `or` as 0 or 1.
    pub fn truth_value(&mut self, condition: &'a Expression) -> Result<Value> {
        let targets = (self.new_block(), self.new_block());
        let after = self.new_block();
        let result = self.new_local(None);
        self.branch(condition, targets)?;
        let mut possible = Vec::new();
        for (block, truth) in [(targets.0, 1), (targets.1, 0)] {
            self.start(block);
            if self.current.is_some() {
                possible.push(Value::Constant(truth));
            }
            self.copy(result, Value::Constant(truth), condition.span);
            self.end(Exit::Jump(after), condition.span);
        }
        self.start(after);
        Ok(if let [only] = possible[..] { only } else { result.into() })
    }

    pub fn assert(&mut self, condition: &'a Expression, span: Span) -> Result<()> {
        let (passed, failed) = (self.new_block(), self.new_block());
        let mut status = TestEnd::FALSE;
        if let ExpressionKind::Compare(comparison, left, right) = &condition.kind {
            let (left, right) = (self.value(left)?, self.value(right)?);
            self.compare(left, *comparison, right, (passed, failed), span);
            self.start(failed);
            self.copy(Register::Global(RAISED), left, span);
            self.copy(Register::Global(EXPECTED), right, span);
            status = TestEnd::COMPARED;
        } else {
            self.branch(condition, (passed, failed))?;
            self.start(failed);
        }
        self.halt(Value::Constant(status), span);
        self.start(passed);
        Ok(())
    }
}
