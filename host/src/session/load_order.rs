//! Plans a load that needs no more room than the workspace had when it was saved. Values share
//! again what they shared then, and small things come last, to fill what gaps there are.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::state::Task;
use crate::machines::interface::{LineMode, Selection};
use crate::source::Line;
use crate::workspace::{Array, Element, Layout, SETTINGS, Workspace, shared_vector};

/// Tasks that belong together, each with the name that it is for.
struct Load {
    bytes: usize,
    tasks: Vec<(String, Task)>,
}

fn execute(text: &str) -> Task {
    Task::Execute(Line::new("", 0, text), LineMode::Batch)
}

fn assignment(name: &str, array: Arc<Array>) -> Load {
    let has_reals = array.elements.iter().any(|element| matches!(element, Element::Real(_)));
    let element_bytes = match (array.of_characters, has_reals) {
        (true, _) => 1,
        (_, false) => 4,
        (_, true) => 8,
    };
    Load { bytes: array.elements.len() * element_bytes, tasks: vec![(name.into(), Task::Assign(name.into(), array))] }
}

fn selection(name: &str, vector: Option<&str>, array: &Array, layout: Layout) -> (String, Task) {
    let selection = Selection { vector: vector.map(String::from), shape: array.shape.clone(), layout };
    (name.into(), Task::Select(name.into(), selection))
}

/// The first name holds the vector that they all lie in, until the others have chosen from it.
fn shared(names: &[&String], workspace: &Workspace) -> Option<Load> {
    let sharers: Vec<_> = names.iter().map(|&name| (&workspace.variables[name], &workspace.layouts[name])).collect();
    let (vector, start) = shared_vector(&sharers)?;
    let mut load = assignment(names[0], vector.into());
    for (name, (array, layout)) in names.iter().zip(sharers).rev() {
        load.tasks.push(selection(
            name,
            Some(names[0]),
            array,
            Layout { first: layout.first - start, ..layout.clone() },
        ));
    }
    Some(load)
}

/// Takes the variables that share storage out of `workspace`.
fn take_sharers(workspace: &mut Workspace) -> Vec<Load> {
    let mut groups = BTreeMap::<i64, Vec<&String>>::new();
    for (name, layout) in &workspace.layouts {
        if workspace.variables.get(name).is_some_and(|array| !array.shape.is_empty() && !array.elements.is_empty()) {
            groups.entry(layout.storage).or_default().push(name);
        }
    }
    let loads: Vec<_> = groups.values().filter_map(|names| shared(names, workspace)).collect();
    for (name, _) in loads.iter().flat_map(|load| &load.tasks) {
        workspace.variables.remove(name);
    }
    loads
}

/// What to do, in order, and the name that each task is for.
pub fn tasks(mut workspace: Workspace, has_selections: bool) -> impl Iterator<Item = (String, Task)> {
    let mut loads = if has_selections { take_sharers(&mut workspace) } else { Vec::new() };
    for (name, source) in workspace.functions {
        let bytes = source.lines.iter().map(|line| line.text.len()).sum();
        loads.push(Load { bytes, tasks: vec![(name, Task::Define(source))] });
    }
    let mut owners = HashMap::<Arc<Array>, (String, usize)>::new();
    for (name, array) in workspace.variables {
        if SETTINGS.contains(&name.as_str()) {
            let task = execute(&format!("{name}←{}", array.expression()));
            loads.push(Load { bytes: usize::MAX, tasks: vec![(name, task)] });
        } else if let Some((owner, at)) = owners.get(&array) {
            let task = execute(&format!("{name}←{owner}"));
            loads[*at].tasks.push((name, task));
        } else {
            let array = Arc::new(array);
            owners.insert(array.clone(), (name.clone(), loads.len()));
            loads.push(match Layout::of_interval(&array).filter(|_| has_selections) {
                Some(layout) => Load { bytes: 0, tasks: vec![selection(&name, None, &array, layout)] },
                None => assignment(&name, array),
            });
        }
    }
    loads.sort_by_key(|load| Reverse(load.bytes));
    loads.into_iter().flat_map(|load| load.tasks)
}
