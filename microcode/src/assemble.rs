//! Runs the passes in order, and gathers the image's debug information.

use std::collections::BTreeMap;

use crate::backend;
use crate::debug_info::{MicroTest, SourceFile, Symbol};
use crate::diagnostic::{Diagnostics, Problem, Span};
use crate::flow::{Register, Value};
use crate::image::Image;
use crate::lower::{Binding, Program};
use crate::modules::{ItemId, Modules};
use crate::source_map_builder::SourceMapBuilder;
use crate::syntax::tree::ItemKind;

/// What to assemble.
pub struct Assembly<'a> {
    /// The file that holds `routine main()`.
    pub root: SourceFile,
    /// Finds the file that `import name` means, or says why there is none.
    pub find_module: &'a dyn Fn(&str) -> Result<SourceFile, String>,
    /// Values that replace the defaults of `parameter` declarations.
    pub parameters: &'a [(&'a str, i64)],
    /// Whether the image holds the `test` blocks, in place of `main` and the handler.
    pub tests: bool,
}

/// Assembles a ROM.
pub fn assemble(assembly: Assembly) -> Result<Image, Diagnostics> {
    let modules = Modules::from_root(assembly.root, assembly.find_module);
    let image = if modules.problems.is_empty() {
        build(Program::new(&modules, assembly.parameters, assembly.tests), assembly.tests)
    } else {
        Err(modules.problems.clone())
    };
    image.map_err(|problems| Diagnostics::new(&problems, &modules.files))
}

fn build(mut program: Program, tests: bool) -> Result<Image, Vec<Problem>> {
    let items = &program.modules.items;
    let mut problems = Vec::new();
    let mut bindings = BTreeMap::new();
    let mut routines = BTreeMap::new();
    let mut raises = BTreeMap::new();
    for (id, item) in items.iter().enumerate() {
        let mut lower = || {
            bindings.insert(id, program.resolve(id, item.name.span)?);
            raises.insert(id, program.expected_raise(id)?);
            if let Some(routine) = program.routine(id)? {
                routines.insert(id, routine);
            }
            Ok(())
        };
        if let Err(problem) = lower() {
            problems.push(problem);
        }
        if program.is_exhausted() {
            break;
        }
    }
    let handler = at_most_one(program.modules, "handler", |kind| matches!(kind, ItemKind::Handler(_)), &mut problems);
    let handler = if tests { None } else { handler };
    at_most_one(program.modules, "charset", |kind| matches!(kind, ItemKind::Charset(_)), &mut problems);
    let is_start = |&id: &ItemId| match items[id].kind {
        ItemKind::Test { .. } => tests,
        ItemKind::Routine(_) => !tests && program.is_entry(id),
        _ => false,
    };
    let entries: Vec<_> = (0..items.len()).filter(is_start).collect();
    if entries.is_empty() && !tests {
        problems.push(
            Span::default().problem("there is no `routine main()`", "the engine starts there; declare it in this file"),
        );
    }
    if !problems.is_empty() {
        return Err(problems);
    }

    let compiled = backend::compile(&program, routines).map_err(|problem| vec![problem])?;
    let linked = backend::link(&mut program, &compiled, &entries, handler).map_err(|problem| vec![problem])?;
    let mut map = SourceMapBuilder::new(&program).build(&linked, &bindings);
    if tests {
        map.tests.extend(entries.iter().map(|id| MicroTest {
            name: items[*id].name.text.clone(),
            path: program.modules.files[items[*id].name.span.file].path.clone(),
            entry: linked.addresses[id] as u16,
            raises: raises[id],
        }));
    }
    Ok(Image::new(linked.words, program.constants).with_debug_info(symbols(program.modules, &bindings), map))
}

/// The item of a kind that a ROM may have one of.
fn at_most_one(
    modules: &Modules,
    what: &str,
    is_one: impl Fn(&ItemKind) -> bool,
    problems: &mut Vec<Problem>,
) -> Option<ItemId> {
    let mut found = modules.items.iter().enumerate().filter(|(_, item)| is_one(&item.kind));
    let first = found.next().map(|(id, _)| id);
    for (_, item) in found {
        problems.push(item.name.span.problem(format!("this is a second {what}"), "a ROM has one; merge them"));
    }
    first
}

fn symbols(modules: &Modules, bindings: &BTreeMap<ItemId, Binding>) -> BTreeMap<String, Symbol> {
    let mut symbols = BTreeMap::new();
    for (&id, binding) in bindings.iter().filter(|&(&id, _)| modules.items[id].public) {
        let name = &modules.items[id].name.text;
        let symbol = match *binding {
            Binding::Value(Value::Constant(value)) => Symbol::Constant(value),
            Binding::Variable(Register::Global(number)) => Symbol::Register(number),
            Binding::Table { address, length } => Symbol::Table { address: address as usize, length: length as usize },
            Binding::Layout(ref layout) => {
                symbols.extend(layout.fields.iter().map(|(field, place)| (format!("{name}.{field}"), place.symbol())));
                Symbol::Constant(layout.bytes)
            }
            _ => continue,
        };
        symbols.insert(name.clone(), symbol);
    }
    symbols
}
