//! The machine's panels, in the notation of the thesis's register dumps.

use std::collections::BTreeMap;
use std::ops::Range;

use aplm_translator::abrams::scalar_mnemonics;

use super::descriptors::{self, Descriptor};
use super::registers::{self, Item, Stack};
use crate::machines::interface::{Board, ELEMENTS_SHOWN, Field, MachineResult, Panel, ROWS_SHOWN, Tone, View, lit_if};
use crate::machines::shared::compiled::Catalogue;
use crate::machines::shared::values;

const DEFERRED: &str = "QS";
const DESCRIPTORS: &str = "Descriptors";
const CONTROL: &str = "LS and IS";
const NAME_TABLE: &str = "NT";
pub const TITLES: [&str; 4] = [DEFERRED, DESCRIPTORS, CONTROL, NAME_TABLE];

/// How many descriptors are looked through for the live ones.
const MAX_SEARCHED: usize = 20 * ROWS_SHOWN;

struct Dump<'a> {
    board: &'a Board,
    view: View<'a>,
    catalogue: &'a Catalogue,
    /// The names of descriptors and of value arrays that a variable or function holds.
    owners: BTreeMap<i64, &'a str>,
}

/// Any title but its own is that of the stack, which is VS.
pub fn fill(board: &Board, catalogue: &Catalogue, title: &str, panel: &mut Panel) -> MachineResult<()> {
    let (view, mut owners) = (board.view(), BTreeMap::new());
    for (number, name) in catalogue.names().spellings().iter().enumerate() {
        if let Some(descriptor) = registers::named(view, number)?.held() {
            owners.insert(descriptor, name.as_str());
            owners.insert(view.field(descriptor, "Descriptor.values").unwrap_or(0), name);
        }
    }
    let dump = Dump { board, view, catalogue, owners };
    match title {
        DEFERRED => dump.deferred(panel),
        DESCRIPTORS => dump.descriptors(panel),
        CONTROL => dump.locations(panel).and_then(|()| dump.iterations(panel)),
        NAME_TABLE => dump.name_table(panel),
        _ => dump.values(panel),
    }
}

fn list(numbers: impl IntoIterator<Item = i64>) -> String {
    numbers.into_iter().map(|number| number.to_string().replace('-', "¯")).collect::<Vec<_>>().join(" ")
}

impl Dump<'_> {
    fn label(&self, address: i64) -> String {
        self.owners.get(&address).map_or_else(|| format!("{:04X}", address & 0xFFFF), |name| name.to_string())
    }

    fn spelling(&self, name: i64) -> &str {
        self.catalogue.names().spellings().get(name as usize).map_or("?", String::as_str)
    }

    fn is(&self, value: i64, constant: &str) -> bool {
        self.view.constant(constant) == Ok(value)
    }

    fn place_in_qs(&self, entry: i64) -> MachineResult<i64> {
        Ok(entry.wrapping_sub(self.view.register("qs_base")?) / self.view.constant("Entry")?.max(1))
    }

    /// A storage mapping function, counted in elements.
    fn mapping(&self, array: &Descriptor) -> MachineResult<String> {
        let extents = list(array.extents.iter().copied());
        if array.values == 0 {
            return Ok(format!("from {} R={extents} D={}", list([array.first]), list(array.steps.iter().copied())));
        }
        let size = values::element_bytes(self.view, array.kind)?;
        let base = (array.first - array.values - self.view.constant("Values.data")?) / size;
        let steps = list(array.steps.iter().map(|step| step / size));
        Ok(format!("V{}+{base} R={extents} D={steps}", self.label(array.values)))
    }

    fn deferred(&self, panel: &mut Panel) -> MachineResult<()> {
        let running = self.view.register("qp")?;
        panel.line(Tone::Dim, if running == 0 { "   OP   VALUE, AUX" } else { "   OP   VALUE, AUX  (evaluating)" });
        for entry in Stack::Deferred.top_down(self.view, ROWS_SHOWN)?.into_iter().rev() {
            let (op, operand) = self.deferred_entry(entry).unwrap_or(("?", String::new()));
            let place = format!("{:02} ", self.place_in_qs(entry)?);
            panel.row([(Tone::Dim, place), (lit_if(entry == running), format!("{op:4} {operand}"))]);
        }
        Ok(())
    }

    fn deferred_entry(&self, entry: i64) -> MachineResult<(&'static str, String)> {
        let field = |name: &str| self.view.field(entry, &format!("Entry.{name}"));
        let (op, function, aux) = (field("op")?, field("function")?, field("aux")?);
        let mnemonic = |is_dyadic| {
            scalar_mnemonics(is_dyadic).find(|(name, _)| self.is(function, name)).map_or("?", |found| found.1).into()
        };
        let array = || Descriptor::at(self.view, field("array")?);
        let other_end = |sign: i64| self.place_in_qs(entry + sign * field("link")?);
        if op < self.view.constant("E_S")? {
            // The outermost iteration is on the left.
            let mask: String = format!("{aux:b}").chars().rev().collect();
            return Ok((
                if self.is(op, "E_J") { "IJ" } else { "IFA" },
                format!("{} [{mask}]", self.mapping(&array()?)?),
            ));
        }
        let names = ["E_S", "E_RED", "E_CY", "E_SG", "E_LVE", "E_SEARCH", "E_MONADIC"];
        Ok(match names.into_iter().find(|name| self.is(op, name)) {
            Some("E_S") => ("S", descriptors::scalar(self.board, field("yields")?, aux)?.expression()),
            Some("E_RED") => ("RED", format!("{aux} times, to {:02}", other_end(1)?)),
            Some("E_CY") => ("CY", format!("from {:02}", other_end(-1)?)),
            Some("E_SG") => ("SG", format!("R={}, to {:02}", list(array()?.extents), other_end(1)?)),
            Some("E_LVE") => ("LVE", String::new()),
            Some("E_SEARCH") => (if self.is(function, "MEMBER") { "EPS" } else { "IOTA" }, self.mapping(&array()?)?),
            Some(_) => ("OP", mnemonic(false)),
            None => ("OP", mnemonic(true)),
        })
    }

    fn descriptors(&self, panel: &mut Panel) -> MachineResult<()> {
        let all = descriptors::all(self.view, MAX_SEARCHED)?;
        for array in all.iter().filter(|array| array.references != 0).take(ROWS_SHOWN) {
            let has_no_steps = array.values == 0 && array.steps.iter().all(|&step| step == 0);
            let mapping = if has_no_steps {
                format!("shape R={}", list(array.extents.iter().copied()))
            } else {
                self.mapping(array).unwrap_or_default()
            };
            let name = format!("@{:5}", self.label(array.bytes.start));
            panel.row([(Tone::Strong, name), (Tone::Dim, format!("RC={} ", array.references)), (Tone::Plain, mapping)]);
        }
        Ok(())
    }

    fn item(&self, item: &Item) -> MachineResult<String> {
        Ok(match item.tag {
            "ST" => item.array(self.board, 1)?.expression(),
            "JT" | "DT" => {
                format!("@{} {}", self.label(item.descriptor), item.array(self.board, ELEMENTS_SHOWN)?.expression())
            }
            "NPT" | "AT" => self.spelling(item.value).into(),
            "LABEL" => item.value.to_string(),
            "FT" if item.descriptor == 0 => "not yet compiled".into(),
            "FT" => format!("@{}", self.label(item.descriptor)),
            "SGT" => {
                let [start, end] = ["Segment.start", "Segment.end"].map(|field| self.view.field(item.address, field));
                let (start, end) = (start?, end?);
                let shape = item.held().map_or_else(|| self.view.field(start, "Entry.array"), Ok)?;
                let extents = list(Descriptor::at(self.view, shape)?.extents);
                format!("QS {:02} to {:02}, R={extents}", self.place_in_qs(start)?, self.place_in_qs(end)? - 1)
            }
            _ => String::new(),
        })
    }

    /// The name that each of the latest calls has hidden at each place on VS.
    fn hidden_names(&self) -> MachineResult<BTreeMap<i64, &str>> {
        let (view, mut hidden) = (self.view, BTreeMap::new());
        for location in Stack::Locations.top_down(view, ROWS_SHOWN)? {
            let code = view.field(view.field(location, "Location.code")?, "Descriptor.first")?;
            let mut place = view.field(location, "Location.frame")?;
            for index in (0..view.field(code, "Code.local_count")?).rev().take(ROWS_SHOWN) {
                let local = code + view.constant("Code.locals")? + index * view.constant("Local")?;
                let is_setting = self.is(view.field(local, "Local.first_mark")?, "SETTING");
                hidden.insert(
                    place,
                    if is_setting { "a setting" } else { self.spelling(view.field(local, "Local.name")?) },
                );
                place -= view.constant("Item")?;
            }
        }
        Ok(hidden)
    }

    fn values(&self, panel: &mut Panel) -> MachineResult<()> {
        let hidden = self.hidden_names().unwrap_or_default();
        // What the E-machine stacks first is the empty place of its top operand.
        let unused = self.view.register("vs")?.wrapping_add(self.view.constant("Item")?);
        for address in Stack::Values.top_down(self.view, ROWS_SHOWN)?.into_iter().filter(|&address| address != unused) {
            let item = Item::at(self.view, address)?;
            let shown = format!("{:3} {}", item.tag, self.item(&item).unwrap_or_default());
            match hidden.get(&address) {
                Some(name) => panel.line(Tone::Dim, format!("{} (hidden {name})", shown.trim_end())),
                None => panel.line(Tone::Plain, shown),
            }
        }
        Ok(())
    }

    fn name_table(&self, panel: &mut Panel) -> MachineResult<()> {
        for (number, name) in self.catalogue.names().spellings().iter().enumerate().take(ROWS_SHOWN) {
            let entry = registers::named(self.view, number)?;
            let shown = format!("{:3} {}", entry.tag, self.item(&entry).unwrap_or_default());
            panel.row([(Tone::Strong, format!("{name:7} ")), (Tone::Plain, shown)]);
        }
        Ok(())
    }

    fn locations(&self, panel: &mut Panel) -> MachineResult<()> {
        if self.view.register("qp")? != 0 {
            panel.entry("LS", format!("E  QS {:02}", self.place_in_qs(self.view.register("qp")?)?));
        }
        // Few enough to leave IS in sight.
        for frame in registers::frames(self.view, 8)? {
            let title = self.catalogue.unit(frame.key).map_or("?", |unit| unit.title());
            panel.entry("LS", format!("D  REL {:04X} in {title}", frame.offset & 0xFFFF));
        }
        Ok(())
    }

    fn iterations(&self, panel: &mut Panel) -> MachineResult<()> {
        for level in Stack::Iterations.top_down(self.view, ROWS_SHOWN)? {
            let (counter, limit) = (self.view.field(level, "Level.counter")?, self.view.field(level, "Level.limit")?);
            if self.is(limit, "MARK") {
                panel.entry("IS", "subscripts are above");
            } else {
                panel.entry("IS", format!("CTR {counter}  MAX {}", limit - 1));
            }
        }
        Ok(())
    }
}

/// The fields of the descriptors in `bytes`, and the header of each one's value array.
pub fn fields(view: View, bytes: &Range<i64>) -> MachineResult<Vec<Field>> {
    let head = [
        ("references", "RC"),
        ("values", "VBASE"),
        ("first", "first"),
        ("count", "count"),
        ("kind", "kind"),
        ("rank", "RANK"),
    ];
    let (mut fields, axes, size) = (Vec::new(), view.constant("Descriptor.axes")?, view.constant("Axis")?);
    for array in descriptors::all(view, MAX_SEARCHED)?.iter().filter(|array| array.references != 0) {
        if bytes.contains(&array.values) {
            fields.extend(view.fields(array.values, "Values", &[("sharers", "RC")]));
        }
        if array.bytes.start < bytes.end && bytes.start < array.bytes.end {
            fields.extend(view.fields(array.bytes.start, "Descriptor", &head));
            for axis in 0..array.extents.len() as i64 {
                fields.extend(view.fields(
                    array.bytes.start + axes + axis * size,
                    "Axis",
                    &[("extent", "R"), ("step", "D")],
                ));
            }
        }
    }
    Ok(fields)
}
