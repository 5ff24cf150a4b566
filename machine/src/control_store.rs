//! The control store. A word is decoded the first time it runs, so a short job starts at once.

use std::sync::Arc;

use aplm_microcode::Image;
use aplm_microcode::word::{Access, Alu, Bits, Condition, Operand, Sequence, Size, Word};

use crate::Fault;
use crate::register_file::Select;

/// A word's fields, as the datapath takes them.
#[derive(Clone, Copy)]
pub struct Signals {
    pub alu: Alu,
    pub a: Select,
    pub b: Select,
    pub scale: u8,
    pub access: Access,
    pub size: Size,
    pub bits: Bits,
    pub destination: Select,
    pub c: Select,
    pub condition: Condition,
    pub sequence: Sequence,
    pub target: u16,
}

pub struct ControlStore {
    image: Arc<Image>,
    decoded: Vec<Option<Signals>>,
}

impl ControlStore {
    pub fn new(image: Arc<Image>) -> Self {
        Self { decoded: vec![None; image.words().len()], image }
    }

    /// The word at `address`, if it has been decoded.
    #[inline(always)]
    pub fn fetch(&self, address: u16) -> Option<&Signals> {
        self.decoded.get(usize::from(address))?.as_ref()
    }

    #[cold]
    pub fn decode(&mut self, address: u16) -> Result<(), Fault> {
        let encoded = self.image.words().get(usize::from(address));
        let word = encoded.copied().and_then(Word::decode).ok_or(Fault::UndefinedWord)?;
        let select = |operand| match operand {
            Operand::Constant(at) if usize::from(at) >= self.image.constants().len() => {
                Err(Fault::ConstantAddress(at.into()))
            }
            _ => Ok(Select::new(operand)),
        };
        let Word { alu, scale, access, size, bits, condition, sequence, target, .. } = word;
        let (a, b, c) = (select(word.a)?, select(word.b)?, select(word.c)?);
        let destination = word.destination.map_or(Select::NOWHERE, |number| Select::new(Operand::Register(number)));
        self.decoded[usize::from(address)] =
            Some(Signals { alu, a, b, scale, access, size, bits, destination, c, condition, sequence, target });
        Ok(())
    }
}
