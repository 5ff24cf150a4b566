//! Follows the names that a file declares and uses, as it is parsed.

use std::collections::HashSet;

use super::tree::{Item, ItemKind, Meaning, Mention, Name};
use crate::diagnostic::Problem;

#[derive(Default)]
pub struct Usage {
    pub mentions: Vec<Mention>,
    /// The locals in scope, and whether each has been used.
    locals: Vec<(Name, bool)>,
    unused: Vec<Name>,
}

impl Usage {
    pub fn declare(&mut self, names: &[Name]) {
        self.locals.extend(names.iter().map(|name| (name.clone(), false)));
        self.mentions.extend(names.iter().map(|name| Mention { name: name.clone(), meaning: Meaning::Declaration }));
    }

    pub fn mention(&mut self, name: &Name) {
        let mut meaning = Meaning::Item;
        if let Some((_, is_used)) = self.locals.iter_mut().rev().find(|(local, _)| local.text == name.text) {
            *is_used = true;
            meaning = Meaning::Local;
        }
        self.mentions.push(Mention { name: name.clone(), meaning });
    }

    pub fn mention_field(&mut self, name: &Name) {
        self.mentions.push(Mention { name: name.clone(), meaning: Meaning::Field });
    }

    /// Gives what `close_scope` takes.
    pub fn open_scope(&self) -> usize {
        self.locals.len()
    }

    pub fn close_scope(&mut self, outer: usize) {
        self.unused.extend(self.locals.drain(outer..).filter(|(_, is_used)| !is_used).map(|(name, _)| name));
    }

    /// Warnings of the locals, and of those of `items` without `pub`, that nothing uses.
    pub fn unused_names<'a>(&self, items: impl Iterator<Item = &'a Item>) -> Vec<Problem> {
        let uses = self.mentions.iter().filter(|mention| mention.meaning != Meaning::Declaration);
        let used: HashSet<_> = uses.map(|mention| (&mention.name.text, mention.meaning == Meaning::Field)).collect();
        let is_unused = |item: &&Item| {
            let needs_no_use = item.public
                || item.name.text == "main"
                || !item.kind.declares_name()
                || matches!(item.kind, ItemKind::Charset(_));
            !needs_no_use
                && !used.contains(&(&item.name.text, false))
                && !item.kind.field_names().iter().any(|field| used.contains(&(&field.text, true)))
        };
        let mut warnings = Vec::new();
        for name in items.filter(is_unused).map(|item| &item.name).chain(&self.unused) {
            if !name.text.starts_with('_') {
                let hint = "remove it, or start its name with `_`";
                warnings.push(name.span.problem(format!("`{}` is never used", name.text), hint));
            }
        }
        warnings
    }
}
