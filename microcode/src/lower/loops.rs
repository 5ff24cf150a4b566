//! Lowers loops. Each tests its condition at the bottom too, so that an iteration costs no jump.

use super::binding::Binding;
use super::builder::{Builder, Loop};
use crate::diagnostic::{Result, Span};
use crate::flow::{BlockId, Exit, Value};
use crate::syntax::tree::{Block, Expression, ForRange};
use crate::word::{Alu, Condition};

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
        let step = match &for_range.step {
            Some(step) => self.value(step)?,
            None => Value::Constant(1),
        };
        let (first, condition, bound, step) = if for_range.reverse {
            let down = Value::Constant(-1);
            (self.operate(Alu::Add, end, down, span)?, Condition::GreaterOrEqual, start, down)
        } else {
            (start, Condition::Less, end, step)
        };
        let (bound, step) = (self.copy_to_temporary(bound, span), self.copy_to_temporary(step, span));
        let counter = self.new_local(Some(&for_range.variable));
        self.copy(counter, first, span);
        self.bind(&for_range.variable, Binding::Variable(counter))?;

        let (top, after) = (self.new_block(), self.new_block());
        let entering =
            if matches!((first, bound), (Value::Constant(_), Value::Constant(_))) { first } else { counter.into() };
        self.compare(entering, condition, bound, (top, after), span);
        self.start(top);
        self.loop_body(body, after)?;
        let next = self.operate(Alu::Add, counter.into(), step, span)?;
        self.copy(counter, next, span);
        self.compare(counter.into(), condition, bound, (top, after), span);
        self.start(after);
        self.frame.names.pop();
        Ok(())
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
