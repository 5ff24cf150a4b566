//! The ALU and the field extractor, as x86-64 code. An operand may be in RDX, but not in RAX.

use aplm_microcode::word::{Alu, Bits, Condition};

use super::assembler::{Address, Arithmetic, Flags, Place, RAX, RCX, RDX, Reg, Shift, Wide, Width};
use super::emitter::{Emitter, Signal, Truth};
use super::frame::SPARE;
use super::interval::Interval;

impl Emitter<'_> {
    /// Works out `a alu (b << scale)`, in `to` if it takes any work. `to` is not changed before the last guard.
    pub fn alu(&mut self, alu: Alu, a: Signal, b: Signal, scale: u8, to: Reg) -> Signal {
        let scaled = Interval::after(Alu::ShiftLeft, b.interval, Interval::only(scale.into()));
        let interval = Interval::after(alu, a.interval, scaled);
        let keeps_a = matches!(alu, Alu::Add | Alu::Subtract | Alu::Or | Alu::Xor | Alu::ShiftLeft | Alu::ShiftRight);
        if alu == Alu::Pass || (keeps_a && scaled.number() == Some(0)) {
            return a;
        }
        if let Some(number) = interval.number() {
            return Signal::known(number);
        }
        if alu == Alu::Add && scaled.number().is_none() && (1..=3).contains(&scale) {
            let (base, index) = (self.in_register(a, RAX), self.in_register(b, RDX));
            self.code.load_address(to, Address::new(base, 0).indexed(index, scale));
        } else if scale == 0 || scaled.number().is_some() {
            self.operate(alu, a, Signal::new(b.place, scaled), to);
        } else {
            self.load(RDX, b);
            self.code.shift(Shift::Left, RDX, scale);
            self.operate(alu, a, Signal::new(RDX, scaled), to);
        }
        Signal::new(to, interval)
    }

    fn operate(&mut self, alu: Alu, a: Signal, b: Signal, to: Reg) {
        match alu {
            Alu::Pass => self.load(to, a),
            Alu::Add => self.add(a, b, to),
            Alu::Subtract if let Some(number) = b.number() => self.add(a, Signal::known(number.wrapping_neg()), to),
            Alu::Subtract if a.number() == Some(0) => {
                self.load(to, b);
                self.code.negate(to);
            }
            Alu::Subtract => self.subtract(a, b, to),
            Alu::And => self.commutative(Arithmetic::And, a, b, to),
            Alu::Or => self.commutative(Arithmetic::Or, a, b, to),
            Alu::Xor => self.commutative(Arithmetic::Xor, a, b, to),
            Alu::ShiftLeft => self.shift(Shift::Left, a, b, to),
            Alu::ShiftRight => self.shift(Shift::SignedRight, a, b, to),
            Alu::ShiftRightUnsigned => self.shift(Shift::Right, a, b, to),
            Alu::Multiply => self.multiply(a, b, to),
            Alu::HighProduct => {
                self.load(RAX, a);
                let by = self.in_place(b, RDX);
                self.code.wide(Width::Qword, Wide::Multiply, by);
                self.code.load(to, RDX);
            }
            Alu::Divide => self.divide(a, b, to, RAX),
            Alu::Remainder => self.divide(a, b, to, RDX),
            Alu::HighQuotient => {
                self.guard(a, Condition::Below, b);
                let divisor = self.divisor(b);
                self.load(RDX, a);
                self.code.load_number(RAX, 0);
                self.code.wide(Width::Qword, Wide::Divide, divisor);
                self.code.load(to, RAX);
            }
            Alu::LeadingZeros => self.leading_zeros(a, to),
            Alu::Min => self.choose(Flags::GREATER, a, b, to),
            Alu::Max => self.choose(Flags::LESS, a, b, to),
            Alu::Equal => self.truth(a, Condition::Equal, b, to),
            Alu::NotEqual => self.truth(a, Condition::NotEqual, b, to),
            Alu::Less => self.truth(a, Condition::Less, b, to),
            Alu::LessOrEqual => self.truth(a, Condition::LessOrEqual, b, to),
            Alu::Below => self.truth(a, Condition::Below, b, to),
        }
    }

    /// Puts either operand in `to`, and gives the other.
    fn load_either(&mut self, a: Signal, b: Signal, to: Reg) -> Signal {
        let (first, other) = if b.register() == Some(to) || a.number().is_some() { (b, a) } else { (a, b) };
        self.load(to, first);
        other
    }

    fn combine(&mut self, operation: Arithmetic, to: Reg, with: Signal) {
        match with.immediate() {
            Some(number) => self.code.with_number(operation, to, number),
            None => {
                let with = self.in_place(with, RDX);
                self.code.arithmetic(operation, to, with);
            }
        }
    }

    fn commutative(&mut self, operation: Arithmetic, a: Signal, b: Signal, to: Reg) {
        let other = self.load_either(a, b, to);
        self.combine(operation, to, other);
    }

    fn add(&mut self, a: Signal, b: Signal, to: Reg) {
        match (a.register().filter(|&base| base != to), b.register(), b.immediate()) {
            (Some(base), Some(index), _) => self.code.load_address(to, Address::new(base, 0).indexed(index, 0)),
            (Some(base), _, Some(number)) => self.code.load_address(to, Address::new(base, number)),
            _ => self.commutative(Arithmetic::Add, a, b, to),
        }
    }

    fn subtract(&mut self, a: Signal, mut b: Signal, to: Reg) {
        if b.register() == Some(to) {
            self.code.load(RDX, to);
            b.place = RDX.into();
        }
        self.load(to, a);
        self.combine(Arithmetic::Subtract, to, b);
    }

    fn multiply(&mut self, a: Signal, b: Signal, to: Reg) {
        let (a, b) = if a.number().is_some() { (b, a) } else { (a, b) };
        match b.immediate() {
            Some(number) if number.count_ones() == 1 && number > 0 => {
                self.shift(Shift::Left, a, Signal::known(number.ilog2().into()), to)
            }
            Some(number) => self.code.multiply_by_number(to, a.place, number),
            None => {
                let other = self.load_either(a, b, to);
                let other = self.in_place(other, RDX);
                self.code.multiply(to, other);
            }
        }
    }

    fn choose(&mut self, is_worse: Flags, a: Signal, b: Signal, to: Reg) {
        let other = self.load_either(a, b, to);
        let other = self.in_place(other, RDX);
        self.code.arithmetic(Arithmetic::Compare, to, other);
        self.code.load_if(is_worse, to, other);
    }

    fn truth(&mut self, a: Signal, condition: Condition, b: Signal, to: Reg) {
        match self.compare(a, condition, b) {
            Truth::Known(holds) => self.code.load_number(to, holds.into()),
            Truth::If(flags) => self.code.load_truth(flags, to),
        }
    }

    /// The host takes a count modulo 64, where the ALU shifts everything out.
    fn shift(&mut self, shift: Shift, a: Signal, count: Signal, to: Reg) {
        if let Some(count @ 0..64) = count.number() {
            self.load(to, a);
            return self.code.shift(shift, to, count as u8);
        }
        let is_in_range = count.interval.is_within(0, 63);
        let count = count.register().filter(|_| is_in_range && self.is_modern).unwrap_or_else(|| {
            self.load(RDX, count);
            RDX
        });
        if !is_in_range && shift == Shift::SignedRight {
            self.code.load_number(RAX, 63);
            self.code.arithmetic(Arithmetic::Compare, RDX, RAX);
            self.code.load_if(Flags::ABOVE, RDX, RAX);
        }
        if self.is_modern {
            let from = self.in_place(a, RAX);
            self.code.shift_by(shift, to, from, count);
        } else {
            self.load(RAX, a);
            self.code.exchange(RCX, RDX);
            self.code.shift_by_cl(shift, RAX);
            self.code.exchange(RCX, RDX);
            self.code.load(to, RAX);
        }
        if !is_in_range && shift != Shift::SignedRight {
            self.code.with_number(Arithmetic::Compare, RDX, 64);
            self.code.arithmetic(Arithmetic::SubtractWithBorrow, RDX, RDX);
            self.code.arithmetic(Arithmetic::And, to, RDX);
        }
    }

    /// A place for `b` that a division does not use.
    fn divisor(&mut self, b: Signal) -> Place {
        let place = self.in_place(b, RDX);
        if place != RDX.into() {
            return place;
        }
        self.code.store(Width::Qword, SPARE, RDX);
        SPARE.into()
    }

    /// `part` is RAX for the quotient, or RDX for the remainder.
    fn divide(&mut self, a: Signal, b: Signal, to: Reg, part: Reg) {
        let divisor = self.divisor(b);
        if b.interval.low <= 0 {
            // The host traps on a divisor of 0, and may on one of -1.
            self.code.load(RDX, divisor);
            self.code.with_number(Arithmetic::Add, RDX, 1);
            self.guard(Signal::new(RDX, Interval::ANY), Condition::Above, Signal::known(1));
        }
        // Older processors divide 32 bits several times as fast as 64.
        self.load(RAX, a);
        self.code.load(RDX, divisor);
        self.code.arithmetic(Arithmetic::Or, RDX, RAX);
        self.code.shift(Shift::Right, RDX, 32);
        let long = self.code.skip(Some(Flags::EQUAL.negated()));
        self.code.wide(Width::Dword, Wide::Divide, divisor);
        let done = self.code.skip(None);
        self.code.bind(long);
        self.code.extend_sign_to_rdx();
        self.code.wide(Width::Qword, Wide::SignedDivide, divisor);
        self.code.bind(done);
        self.code.load(to, part);
    }

    fn leading_zeros(&mut self, a: Signal, to: Reg) {
        let from = self.in_place(a, RAX);
        if self.is_modern {
            return self.code.leading_zeros(to, from);
        }
        self.code.highest_bit(to, from);
        self.code.load_number(RDX, 64 ^ 63);
        self.code.load_if(Flags::EQUAL, to, RDX);
        self.code.with_number(Arithmetic::Xor, to, 63);
    }

    /// These bits of `from`, in `to` if that takes any work. `from` may be in RAX.
    pub fn extract(&mut self, bits: Bits, from: Signal, to: Reg) -> Signal {
        if let Some(number) = from.number() {
            return Signal::known(bits.of(number));
        }
        let field = Interval::of_field(bits);
        let shift = if bits.signed { Alu::ShiftRight } else { Alu::ShiftRightUnsigned };
        let shifted = Interval::after(shift, from.interval, Interval::only(bits.shift.into()));
        let needs_no_mask = shifted.is_within(field.low, field.high);
        if needs_no_mask && bits.shift == 0 {
            return from;
        }
        let right = if bits.signed { Shift::SignedRight } else { Shift::Right };
        let whole = [(8, Width::Byte), (16, Width::Word), (32, Width::Dword)];
        if let Some((_, width)) = whole.into_iter().find(|&(width, _)| (0, width) == (bits.shift, bits.width)) {
            self.code.load_extended(width, bits.signed, to, from.place);
            return Signal::new(to, field);
        }
        self.load(to, from);
        if needs_no_mask {
            self.code.shift(right, to, bits.shift);
            return Signal::new(to, shifted);
        }
        if !bits.signed && bits.width < 32 {
            self.code.shift(right, to, bits.shift);
            self.code.with_number(Arithmetic::And, to, field.high as i32);
        } else {
            self.code.shift(Shift::Left, to, 64 - bits.width - bits.shift);
            self.code.shift(right, to, 64 - bits.width);
        }
        Signal::new(to, field)
    }
}
