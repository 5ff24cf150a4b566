//! Constants: LDS for a scalar, LDJ for consecutive integers, and LDCON for any other vector.

use super::compiler::{Compiled, Compiler};
use crate::hex_real;

const TOO_LARGE: &str = "DOMAIN ERROR: the number is beyond 7.2E75";

impl Compiler<'_, '_> {
    pub(super) fn numbers(&mut self, column: usize, numbers: &[String]) -> Compiled {
        let shown = numbers.join(" ");
        let integers: Option<Vec<i32>> = numbers.iter().map(|number| number.replace('¯', "-").parse().ok()).collect();
        let Some(integers) = integers else {
            let reals: Option<Vec<_>> = numbers.iter().map(|number| hex_real::parse(number)).collect();
            let Some(reals) = reals else { return self.fail(column, TOO_LARGE) };
            let bytes: Vec<_> = reals.into_iter().flat_map(u64::to_be_bytes).collect();
            return self.constant(column, "REAL", numbers.len(), &bytes, &shown);
        };
        let steps_by = |step: &i8| integers.windows(2).all(|pair| pair[0].checked_add((*step).into()) == Some(pair[1]));
        if integers.len() > 1
            && let Some(step) = [1, -1].into_iter().find(steps_by)
        {
            let operands = [&(integers.len() as u32).to_be_bytes()[..], &integers[0].to_be_bytes(), &[step as u8]];
            return self.emit(column, "LDJ", &operands.concat(), &shown);
        }
        let bytes: Vec<_> = integers.into_iter().flat_map(i32::to_be_bytes).collect();
        self.constant(column, "INTEGER", numbers.len(), &bytes, &shown)
    }

    pub(super) fn text(&mut self, column: usize, text: &str) -> Compiled {
        match self.symbols.text(text) {
            Ok(codes) => {
                self.constant(column, "CHARACTER", codes.len(), &codes, &format!("'{}'", text.replace('\'', "''")))
            }
            Err(message) => self.fail(column, &message),
        }
    }

    pub(super) fn constant(
        &mut self,
        column: usize,
        kind: &str,
        count: usize,
        elements: &[u8],
        shown: &str,
    ) -> Compiled {
        let kind = [self.byte(kind)?];
        match count {
            1 => self.emit(column, "LDS", &[&kind, elements].concat(), shown),
            _ => self.emit(column, "LDCON", &[&kind[..], &(count as u32).to_be_bytes(), elements].concat(), shown),
        }
    }
}
