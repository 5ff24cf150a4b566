//! What every view of the machine needs: names for its descriptors, and places in QS.

use std::collections::BTreeMap;
use std::ops::Range;

use super::descriptors::Descriptor;
use super::registers;
use crate::machines::interface::{Board, MachineResult, View};
use crate::machines::shared::compiled::Catalogue;
use crate::machines::shared::values;

pub struct Dump<'a> {
    pub board: &'a Board,
    pub view: View<'a>,
    pub catalogue: &'a Catalogue,
    /// The names of descriptors and of value arrays that a variable or function holds.
    owners: BTreeMap<i64, &'a str>,
}

pub fn list(numbers: impl IntoIterator<Item = i64>) -> String {
    numbers.into_iter().map(|number| number.to_string().replace('-', "¯")).collect::<Vec<_>>().join(" ")
}

impl<'a> Dump<'a> {
    pub fn new(board: &'a Board, catalogue: &'a Catalogue) -> MachineResult<Self> {
        let (view, mut owners) = (board.view(), BTreeMap::new());
        for (number, name) in catalogue.names().spellings().iter().enumerate() {
            if let Some(descriptor) = registers::named(view, number)?.held() {
                owners.insert(descriptor, name.as_str());
                owners.insert(view.field(descriptor, "Descriptor.values").unwrap_or(0), name);
            }
        }
        Ok(Self { board, view, catalogue, owners })
    }

    pub fn owner(&self, address: i64) -> Option<&str> {
        self.owners.get(&address).copied()
    }

    pub fn label(&self, address: i64) -> String {
        self.owner(address).map_or_else(|| format!("{:04X}", address & 0xFFFF), String::from)
    }

    pub fn spelling(&self, name: i64) -> &str {
        self.catalogue.names().spellings().get(name as usize).map_or("?", String::as_str)
    }

    pub fn is(&self, value: i64, constant: &str) -> bool {
        self.view.constant(constant) == Ok(value)
    }

    pub fn place_in_qs(&self, entry: i64) -> MachineResult<i64> {
        Ok(entry.wrapping_sub(self.view.register("qs_base")?) / self.view.constant("Entry")?.max(1))
    }

    /// The first and last places of some entries.
    pub fn places(&self, entries: Range<i64>) -> MachineResult<String> {
        Ok(format!("{:02} to {:02}", self.place_in_qs(entries.start)?, self.place_in_qs(entries.end)? - 1))
    }

    /// A storage mapping function, counted in elements.
    pub fn mapping(&self, array: &Descriptor) -> MachineResult<String> {
        let extents = list(array.extents.iter().copied());
        if array.values == 0 {
            return Ok(format!("from {} R={extents} D={}", list([array.first]), list(array.steps.iter().copied())));
        }
        let size = values::element_bytes(self.view, array.kind)?;
        let base = (array.first - array.values - self.view.constant("Values.data")?) / size;
        let steps = list(array.steps.iter().map(|step| step / size));
        Ok(format!("V{}+{base} R={extents} D={steps}", self.label(array.values)))
    }
}
