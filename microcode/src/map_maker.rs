//! Makes the source map of a linked ROM.

use std::collections::{BTreeMap, HashMap};

use crate::backend::Linked;
use crate::flow::{Register, SiteId};
use crate::lower::{Meaning, Program};
use crate::modules::ItemId;
use crate::notes::{Line, Origin, RAISED, SourceMap};

pub struct MapMaker<'a> {
    program: &'a Program<'a>,
    /// The offsets of the line ends in each file.
    line_ends: Vec<Vec<usize>>,
    names: HashMap<String, usize>,
    lines: HashMap<Line, usize>,
    map: SourceMap,
}

impl<'a> MapMaker<'a> {
    pub fn new(program: &'a Program<'a>) -> Self {
        let files = program.modules.files.clone();
        let line_ends = files.iter().map(|file| file.text.match_indices('\n').map(|(at, _)| at).collect()).collect();
        Self {
            program,
            line_ends,
            names: HashMap::new(),
            lines: HashMap::new(),
            map: SourceMap { files, ..SourceMap::default() },
        }
    }

    pub fn map(mut self, linked: &Linked, meanings: &BTreeMap<ItemId, Meaning>) -> SourceMap {
        let items = &self.program.modules.items;
        for (site, locals) in &linked.origins {
            let origin = Origin {
                line: self.line(*site),
                locals: locals.each_ref().map(|local| Some(self.name(local.as_ref()?))),
            };
            self.map.origins.push(origin);
        }
        self.map
            .routines
            .extend(linked.addresses.iter().map(|(&item, &address)| (address as u16, items[item].name.text.clone())));
        self.map.parameters.clone_from(&linked.parameters);
        self.map.tags.clone_from(&linked.tags);
        self.map.globals.insert(RAISED, "raised".into());
        for (&item, meaning) in meanings {
            if let Meaning::Variable(Register::Global(number)) = *meaning {
                self.map.globals.insert(number, items[item].name.text.clone());
            }
        }
        self.map
    }

    fn name(&mut self, name: &str) -> usize {
        *self.names.entry(name.into()).or_insert_with(|| {
            self.map.names.push(name.into());
            self.map.names.len() - 1
        })
    }

    fn line(&mut self, site: SiteId) -> usize {
        let site = self.program.sites[site];
        let line = Line {
            file: site.span.file,
            number: self.line_ends[site.span.file].partition_point(|&end| end < site.span.start) + 1,
            routine: self.name(&self.program.modules.items[site.routine].name.text),
            caller: site.caller.map(|caller| self.line(caller)),
        };
        *self.lines.entry(line).or_insert_with(|| {
            self.map.lines.push(line);
            self.map.lines.len() - 1
        })
    }
}
