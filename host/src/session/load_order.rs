//! Plans a load that needs no more room than the workspace had when it was saved. Values share
//! again what they shared then, and small arrays come last, to fill what gaps there are.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::sync::Arc;

use super::state::Task;
use crate::machines::interface::{Descriptor, Elements, LineMode};
use crate::source::Line;
use crate::workspace::{Array, Element, LATENT_EXPRESSION, Workspace};

/// Variables that have the same elements, in any shapes.
type Sharers = Vec<(String, Arc<Array>)>;

fn execute(text: &str) -> Task {
    Task::Execute(Line::new("", 0, text), LineMode::Batch)
}

fn bytes_of(array: &Array) -> usize {
    let has_reals = array.elements.iter().any(|element| matches!(element, Element::Real(_)));
    match (array.of_characters, has_reals) {
        (true, _) => array.elements.len(),
        (_, false) => 4 * array.elements.len(),
        (_, true) => 8 * array.elements.len(),
    }
}

/// The elements of a vector of evenly spaced integers.
fn progression(array: &Array) -> Option<Elements> {
    let integer = |element: &Element| if let Element::Integer(integer) = *element { Some(integer) } else { None };
    let first = array.elements.first().map_or(Some(0), integer)?;
    let step = array.elements.get(1).map_or(Some(1), |second| integer(second)?.checked_sub(first))?;
    let is_even = array
        .elements
        .windows(2)
        .all(|pair| integer(&pair[0]).and_then(|last| last.checked_add(step)).map(Element::Integer) == Some(pair[1]));
    (is_even && step != 0 && array.shape.len() == 1 && !array.of_characters)
        .then_some(Elements::Progression { first, step })
}

/// The largest first; but those that are shared before the rest, while there is room for a statement.
fn by_elements(variables: impl IntoIterator<Item = (String, Array)>) -> Vec<Sharers> {
    let (mut groups, mut places) = (Vec::<Sharers>::new(), HashMap::new());
    for (name, array) in variables {
        let place = *places.entry((array.elements.clone(), array.of_characters)).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push((name, array.into()));
    }
    groups.sort_by_cached_key(|sharers| Reverse((sharers.len() > 1, bytes_of(&sharers[0].1))));
    groups
}

fn assignments(sharers: Sharers, has_descriptors: bool) -> impl Iterator<Item = (String, Task)> {
    let (mut by_shape, mut stored) = (HashMap::new(), None);
    sharers.into_iter().map(move |(name, array)| {
        let shape = array.shape.clone();
        if let Some(equal) = by_shape.get(&shape) {
            return (name.clone(), execute(&format!("{name}←{equal}")));
        }
        by_shape.insert(shape.clone(), name.clone());
        let is_described = has_descriptors && !shape.is_empty();
        let task = match progression(&array).or_else(|| stored.clone().map(Elements::Of)).filter(|_| is_described) {
            Some(elements) => Task::Describe(name.clone(), Descriptor { shape, elements }),
            None => {
                stored = stored.take().or(is_described.then(|| name.clone()));
                Task::Assign(name.clone(), array)
            }
        };
        (name, task)
    })
}

pub fn system_variable(name: &str, value: &Array) -> Task {
    match value.rows(1) {
        Ok(rows) if name == LATENT_EXPRESSION => Task::SetLatentExpression(rows.concat()),
        _ => execute(&format!("{name}←{}", value.expression())),
    }
}

/// The tasks for the system variables and the functions, and the variables that are left.
fn first_tasks(workspace: Workspace) -> (impl Iterator<Item = (String, Task)>, Vec<(String, Array)>) {
    let (settings, variables): (Vec<_>, Vec<_>) =
        workspace.variables.into_iter().partition(|(name, _)| name.starts_with('⎕'));
    let settings = settings.into_iter().map(|(name, value)| (name.clone(), system_variable(&name, &value)));
    let functions = workspace.functions.into_iter().map(|(name, source)| (name, Task::Define(source)));
    (settings.chain(functions), variables)
}

/// What to do, in order, and the name that each task is for.
pub fn tasks(workspace: Workspace, has_descriptors: bool) -> impl Iterator<Item = (String, Task)> {
    let (first, variables) = first_tasks(workspace);
    first.chain(by_elements(variables).into_iter().flat_map(move |sharers| assignments(sharers, has_descriptors)))
}

/// The same with no sharing, so that any task may fail and the rest go on.
pub fn independent_tasks(workspace: Workspace) -> impl Iterator<Item = (String, Task)> {
    let (first, variables) = first_tasks(workspace);
    first.chain(variables.into_iter().map(|(name, array)| (name.clone(), Task::Assign(name, array.into()))))
}
