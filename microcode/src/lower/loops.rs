//! Lowers loops. Each tests its condition at the bottom too, so that an iteration costs no jump.

use std::ops::Range;

use super::binding::Binding;
use super::builder::{Builder, Loop};
use super::conditions::BranchTargets;
use crate::diagnostic::{Result, Span};
use crate::flow::{BlockId, Exit, Register, Value, ZERO};
use crate::syntax::tree::{Block, Expression, ForRange, Name};
use crate::word::{Alu, Condition};

/// What a `for` adds to its counter, and the comparison with a bound that keeps it going.
type Stepping = (Value, Condition, Value);

/// Whether a counter that steps below `start` might come round to the top.
fn may_wrap(start: Value) -> bool {
    !matches!(start, Value::Constant(start) if start > i64::MIN)
}

impl<'a> Builder<'_, 'a> {
    pub fn while_loop(&mut self, condition: Option<&'a Expression>, body: &'a Block, span: Span) -> Result<()> {
        let (top, after) = (self.new_block(), self.new_block());
        let test = |builder: &mut Self| {
            if let Some(condition) = condition {
                builder.branch(condition, (top, after))?;
            }
            builder.end(Exit::Jump(top), span);
            Ok(())
        };
        test(self)?;
        self.start(top);
        self.loop_body(body, after)?;
        test(self)?;
        self.start(after);
        Ok(())
    }

    pub fn for_loop(&mut self, for_range: &'a ForRange, body: &'a Block, span: Span) -> Result<()> {
        let (start, end) = (self.value(&for_range.start)?, self.value(&for_range.end)?);
        let counter = self.new_local(Some(&for_range.variable));
        let targets = (self.new_block(), self.new_block());
        let (step, condition, bound) = if for_range.reverse {
            self.enter_downward(&for_range.variable, counter, start..end, targets, span)?
        } else {
            self.enter_upward(for_range.step.as_ref(), counter, start..end, targets, span)?
        };
        self.bind(&for_range.variable, Binding::Variable(counter))?;
        let (top, after) = targets;
        self.start(top);
        self.loop_body(body, after)?;
        if for_range.reverse && may_wrap(start) && self.is_assigned(&for_range.variable) {
            let above_start = self.new_block();
            self.compare(counter.into(), Condition::Greater, bound, (above_start, after), span);
            self.start(above_start);
        }
        let next = self.operate(Alu::Add, counter.into(), step, span)?;
        self.copy(counter, next, span);
        self.compare(counter.into(), condition, bound, targets, span);
        self.start(after);
        self.frame.names.pop();
        Ok(())
    }

    fn enter_upward(
        &mut self,
        written_step: Option<&'a Expression>,
        counter: Register,
        Range { start, end }: Range<Value>,
        targets: BranchTargets,
        span: Span,
    ) -> Result<Stepping> {
        let mut step = Value::Constant(1);
        if let Some(written) = written_step {
            step = self.value(written)?;
            if let Value::Constant(step @ ..=0) = step {
                let hint = "`for` counts up until it reaches its limit; to count down, use `reverse` or `while`";
                self.program
                    .warnings
                    .push(written.span.problem(format!("a step of {step} never reaches the limit"), hint));
            }
        }
        let (bound, step) = (self.copy_to_temporary(end, span), self.copy_to_temporary(step, span));
        self.copy(counter, start, span);
        let entering =
            if matches!((start, bound), (Value::Constant(_), Value::Constant(_))) { start } else { counter.into() };
        self.compare(entering, Condition::Less, bound, targets, span);
        Ok((step, Condition::Less, bound))
    }

    /// One less than the least number is the greatest, so neither test may simply be `counter >= start`.
    fn enter_downward(
        &mut self,
        variable: &Name,
        counter: Register,
        Range { start, end }: Range<Value>,
        targets: BranchTargets,
        span: Span,
    ) -> Result<Stepping> {
        let down = Value::Constant(-1);
        // A body that moves the counter may take it past the one value that would end the loop.
        let (condition, bound) = if may_wrap(start) && !self.is_assigned(variable) {
            (Condition::NotEqual, self.operate(Alu::Add, start, down, span)?)
        } else {
            (Condition::GreaterOrEqual, self.copy_to_temporary(start, span))
        };
        let first = self.operate(Alu::Add, end, down, span)?;
        self.copy(counter, first, span);
        if start == ZERO && !matches!(end, Value::Constant(_)) {
            // This shares the word that sets the counter.
            self.compare(counter.into(), Condition::Below, Value::Constant(i64::MAX), targets, span);
        } else {
            self.compare(end, Condition::Greater, start, targets, span);
        }
        Ok((down, condition, bound))
    }

    /// Lowers a loop's body, and goes on where `continue` leads.
    fn loop_body(&mut self, body: &'a Block, after: BlockId) -> Result<()> {
        let continue_target = self.new_block();
        self.frame.loops.push(Loop { continue_target, break_target: after });
        self.block(body)?;
        self.frame.loops.pop();
        self.fall_into(continue_target, body.closing_brace);
        Ok(())
    }

    pub fn jump_in_loop(&mut self, target: impl Fn(&Loop) -> BlockId, span: Span) -> Result<()> {
        let outside = || span.problem("this is not inside a loop", "use `return` to leave a routine");
        let target = self.frame.loops.last().map(target).ok_or_else(outside)?;
        self.end(Exit::Jump(target), span);
        Ok(())
    }
}
