//! Encodes the few x86-64 instructions that the fast engine uses, each in its shortest form.

/// A general register, by its number in an instruction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reg(pub u8);

pub const RAX: Reg = Reg(0);
pub const RCX: Reg = Reg(1);
pub const RDX: Reg = Reg(2);
pub const RSP: Reg = Reg(4);

/// `base + (index << scale) + displacement`.
#[derive(Clone, Copy, PartialEq)]
pub struct Address {
    pub base: Reg,
    pub index: Option<(Reg, u8)>,
    pub displacement: i32,
}

impl Address {
    pub const fn new(base: Reg, displacement: i32) -> Self {
        Self { base, index: None, displacement }
    }

    pub fn indexed(self, index: Reg, scale: u8) -> Self {
        Self { index: Some((index, scale)), ..self }
    }

    pub fn plus(self, bytes: i32) -> Self {
        Self { displacement: self.displacement + bytes, ..self }
    }
}

/// A register or memory operand.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Register(Reg),
    Memory(Address),
}

impl From<Reg> for Place {
    fn from(register: Reg) -> Self {
        Self::Register(register)
    }
}

impl From<Address> for Place {
    fn from(address: Address) -> Self {
        Self::Memory(address)
    }
}

/// The size of an operand.
#[derive(Clone, Copy, PartialEq)]
pub enum Width {
    Byte,
    Word,
    Dword,
    Qword,
}

#[derive(Clone, Copy)]
pub enum Arithmetic {
    Add = 0,
    Or = 1,
    SubtractWithBorrow = 3,
    And = 4,
    Subtract = 5,
    Xor = 6,
    Compare = 7,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shift {
    Rotate = 0,
    Left = 4,
    Right = 5,
    SignedRight = 7,
}

/// The instructions that work on RDX and RAX together.
#[derive(Clone, Copy)]
pub enum Wide {
    Multiply = 4,
    Divide = 6,
    SignedDivide = 7,
}

/// A condition code.
#[derive(Clone, Copy, PartialEq)]
pub struct Flags(u8);

impl Flags {
    pub const BELOW: Self = Self(0x2);
    pub const EQUAL: Self = Self(0x4);
    pub const ABOVE: Self = Self(0x7);
    pub const LESS: Self = Self(0xC);
    pub const GREATER: Self = Self(0xF);

    pub const fn negated(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A short jump whose target is still to come.
#[must_use]
pub struct Label(usize);

/// Where a jump's four bytes of distance are, so that it can be aimed again.
#[derive(Clone, Copy, Default)]
pub struct Site(pub u32);

impl Site {
    /// The bytes that make it lead to `target`.
    pub fn distance_to(self, target: u32) -> [u8; 4] {
        target.wrapping_sub(self.0 + 4).to_le_bytes()
    }
}

/// Code that will lie at `origin`, in bytes from the start of the code space.
pub struct Assembler {
    pub origin: u32,
    pub bytes: Vec<u8>,
}

impl Assembler {
    pub fn at(origin: u32) -> Self {
        Self { origin, bytes: Vec::new() }
    }

    pub fn here(&self) -> u32 {
        self.origin + self.bytes.len() as u32
    }

    /// Prefixes, `opcode`, and the ModRM byte with what follows it. `field` is a register or more of the opcode.
    fn instruction(&mut self, width: Width, opcode: &[u8], field: u8, place: Place) {
        if width == Width::Word {
            self.bytes.push(0x66);
        }
        let rex = (u8::from(width == Width::Qword) << 3) | extension_bits(field, place);
        // Without a prefix, byte registers 4 to 7 are AH to BH.
        if rex != 0 || width == Width::Byte {
            self.bytes.push(0x40 | rex);
        }
        self.bytes.extend_from_slice(opcode);
        self.operands(field, place);
    }

    fn operands(&mut self, field: u8, place: Place) {
        let field = (field & 7) << 3;
        let Address { base, index, displacement } = match place {
            Place::Register(register) => return self.bytes.push(0xC0 | field | (register.0 & 7)),
            Place::Memory(address) => address,
        };
        let base = base.0 & 7;
        let (mode, length) = match displacement {
            0 if base != 5 => (0x00, 0),
            -128..128 => (0x40, 1),
            _ => (0x80, 4),
        };
        match index {
            Some((index, scale)) => self.bytes.extend([mode | field | 4, (scale << 6) | ((index.0 & 7) << 3) | base]),
            None if base == 4 => self.bytes.extend([mode | field | 4, 0x24]),
            None => self.bytes.push(mode | field | base),
        }
        self.bytes.extend_from_slice(&displacement.to_le_bytes()[..length]);
    }

    /// An instruction whose last opcode byte holds a register.
    fn short(&mut self, width: Width, escape: &[u8], opcode: u8, register: Reg) {
        let rex = (u8::from(width == Width::Qword) << 3) | (register.0 >> 3);
        if rex != 0 {
            self.bytes.push(0x40 | rex);
        }
        self.bytes.extend_from_slice(escape);
        self.bytes.push(opcode | (register.0 & 7));
    }

    fn immediate(&mut self, width: Width, number: i32) {
        self.bytes.extend_from_slice(&number.to_le_bytes()[..(1 << width as usize).min(4)]);
    }

    /// Like all the moves, it leaves the flags alone.
    pub fn load(&mut self, to: Reg, from: impl Into<Place>) {
        let from = from.into();
        if from != to.into() {
            self.instruction(Width::Qword, &[0x8B], to.0, from);
        }
    }

    pub fn load_number(&mut self, to: Reg, number: i64) {
        if let Ok(number) = u32::try_from(number) {
            self.short(Width::Dword, &[], 0xB8, to);
            self.bytes.extend(number.to_le_bytes());
        } else if let Ok(number) = i32::try_from(number) {
            self.store_number(Width::Qword, to, number);
        } else {
            self.short(Width::Qword, &[], 0xB8, to);
            self.bytes.extend(number.to_le_bytes());
        }
    }

    pub fn load_extended(&mut self, width: Width, signed: bool, to: Reg, from: impl Into<Place>) {
        let from = from.into();
        match (width, signed) {
            (Width::Byte, false) => self.instruction(Width::Byte, &[0x0F, 0xB6], to.0, from),
            (Width::Byte, true) => self.instruction(Width::Qword, &[0x0F, 0xBE], to.0, from),
            (Width::Word, false) => self.instruction(Width::Dword, &[0x0F, 0xB7], to.0, from),
            (Width::Word, true) => self.instruction(Width::Qword, &[0x0F, 0xBF], to.0, from),
            (Width::Dword, false) => self.instruction(Width::Dword, &[0x8B], to.0, from),
            (Width::Dword, true) => self.instruction(Width::Qword, &[0x63], to.0, from),
            (Width::Qword, _) => self.load(to, from),
        }
    }

    pub fn load_address(&mut self, to: Reg, address: Address) {
        self.instruction(Width::Qword, &[0x8D], to.0, address.into());
    }

    /// Loads the address that `label` will be given.
    pub fn load_label(&mut self, to: Reg) -> Site {
        self.bytes.extend([0x48 | ((to.0 >> 3) << 2), 0x8D, ((to.0 & 7) << 3) | 5]);
        self.distance(0)
    }

    pub fn store(&mut self, width: Width, to: Address, from: Reg) {
        self.instruction(width, &[0x88 | u8::from(width != Width::Byte)], from.0, to.into());
    }

    pub fn store_number(&mut self, width: Width, to: impl Into<Place>, number: i32) {
        self.instruction(width, &[0xC6 | u8::from(width != Width::Byte)], 0, to.into());
        self.immediate(width, number);
    }

    /// MOVBE.
    pub fn load_big_endian(&mut self, width: Width, to: Reg, from: Address) {
        self.instruction(width, &[0x0F, 0x38, 0xF0], to.0, from.into());
    }

    pub fn store_big_endian(&mut self, width: Width, to: Address, from: Reg) {
        self.instruction(width, &[0x0F, 0x38, 0xF1], from.0, to.into());
    }

    pub fn swap_bytes(&mut self, width: Width, register: Reg) {
        match width {
            Width::Byte => {}
            Width::Word => self.shift_in(width, Shift::Rotate, register, 8),
            _ => self.short(width, &[0x0F], 0xC8, register),
        }
    }

    pub fn exchange(&mut self, one: Reg, other: Reg) {
        self.instruction(Width::Qword, &[0x87], one.0, other.into());
    }

    pub fn load_if(&mut self, flags: Flags, to: Reg, from: impl Into<Place>) {
        self.instruction(Width::Qword, &[0x0F, 0x40 | flags.0], to.0, from.into());
    }

    pub fn load_truth(&mut self, flags: Flags, to: Reg) {
        self.instruction(Width::Byte, &[0x0F, 0x90 | flags.0], 0, to.into());
        self.load_extended(Width::Byte, false, to, to);
    }

    pub fn arithmetic(&mut self, operation: Arithmetic, to: Reg, from: impl Into<Place>) {
        self.instruction(Width::Qword, &[((operation as u8) << 3) | 3], to.0, from.into());
    }

    pub fn with_number(&mut self, operation: Arithmetic, to: impl Into<Place>, number: i32) {
        let is_short = i8::try_from(number).is_ok();
        self.instruction(Width::Qword, &[if is_short { 0x83 } else { 0x81 }], operation as u8, to.into());
        self.immediate(if is_short { Width::Byte } else { Width::Dword }, number);
    }

    pub fn test(&mut self, register: Reg) {
        self.instruction(Width::Qword, &[0x85], register.0, register.into());
    }

    pub fn test_bits(&mut self, width: Width, address: Address, bits: i32) {
        self.instruction(width, &[0xF6 | u8::from(width != Width::Byte)], 0, address.into());
        self.immediate(width, bits);
    }

    pub fn negate(&mut self, register: Reg) {
        self.instruction(Width::Qword, &[0xF7], 3, register.into());
    }

    pub fn multiply(&mut self, to: Reg, by: Place) {
        self.instruction(Width::Qword, &[0x0F, 0xAF], to.0, by);
    }

    pub fn multiply_by_number(&mut self, to: Reg, from: Place, number: i32) {
        self.instruction(Width::Qword, &[0x69], to.0, from);
        self.immediate(Width::Dword, number);
    }

    pub fn wide(&mut self, width: Width, operation: Wide, by: Place) {
        self.instruction(width, &[0xF7], operation as u8, by);
    }

    /// CQO.
    pub fn extend_sign_to_rdx(&mut self) {
        self.bytes.extend([0x48, 0x99]);
    }

    pub fn shift(&mut self, shift: Shift, register: Reg, count: u8) {
        if count != 0 {
            self.shift_in(Width::Qword, shift, register, count);
        }
    }

    fn shift_in(&mut self, width: Width, shift: Shift, register: Reg, count: u8) {
        self.instruction(width, &[0xC1], shift as u8, register.into());
        self.bytes.push(count);
    }

    pub fn shift_by_cl(&mut self, shift: Shift, register: Reg) {
        self.instruction(Width::Qword, &[0xD3], shift as u8, register.into());
    }

    /// SHLX, SHRX or SARX.
    pub fn shift_by(&mut self, shift: Shift, to: Reg, from: Place, count: Reg) {
        let prefix = match shift {
            Shift::SignedRight => 2,
            Shift::Right => 3,
            _ => 1,
        };
        self.bytes.extend([0xC4, (!extension_bits(to.0, from) << 5) | 2, 0x80 | ((!count.0 & 15) << 3) | prefix, 0xF7]);
        self.operands(to.0, from);
    }

    /// LZCNT.
    pub fn leading_zeros(&mut self, to: Reg, from: Place) {
        self.bytes.push(0xF3);
        self.highest_bit(to, from);
    }

    /// BSR.
    pub fn highest_bit(&mut self, to: Reg, from: Place) {
        self.instruction(Width::Qword, &[0x0F, 0xBD], to.0, from);
    }

    pub fn push(&mut self, from: impl Into<Place>) {
        self.instruction(Width::Dword, &[0xFF], 6, from.into());
    }

    pub fn pop(&mut self, to: Reg) {
        self.short(Width::Dword, &[], 0x58, to);
    }

    pub fn ret(&mut self) {
        self.bytes.push(0xC3);
    }

    /// The distance from the end of these four bytes to `target`, as in a jump or a jump table.
    pub fn distance(&mut self, target: u32) -> Site {
        let site = Site(self.here());
        self.bytes.extend(site.distance_to(target));
        site
    }

    /// Jumps if `flags` hold, or always.
    pub fn jump(&mut self, flags: Option<Flags>, target: u32) -> Site {
        match flags {
            Some(flags) => self.bytes.extend([0x0F, 0x80 | flags.0]),
            None => self.bytes.push(0xE9),
        }
        self.distance(target)
    }

    pub fn jump_through(&mut self, place: impl Into<Place>) {
        self.instruction(Width::Dword, &[0xFF], 4, place.into());
    }

    /// Jumps over less than 128 bytes, to where the label is bound.
    pub fn skip(&mut self, flags: Option<Flags>) -> Label {
        self.bytes.extend([flags.map_or(0xEB, |flags| 0x70 | flags.0), 0]);
        Label(self.bytes.len())
    }

    pub fn bind(&mut self, Label(after): Label) {
        self.bytes[after - 1] = (self.bytes.len() - after) as u8;
    }

    /// Makes a site in this same code lead to `target`.
    pub fn aim(&mut self, site: Site, target: u32) {
        self.bytes[(site.0 - self.origin) as usize..][..4].copy_from_slice(&site.distance_to(target));
    }
}

/// The R, X and B bits of a REX prefix.
fn extension_bits(field: u8, place: Place) -> u8 {
    let (index, base) = match place {
        Place::Register(register) => (0, register.0),
        Place::Memory(Address { base, index, .. }) => (index.map_or(0, |(index, _)| index.0), base.0),
    };
    ((field >> 3) << 2) | ((index >> 3) << 1) | (base >> 3)
}
