//! Saving and loading. Values go into a machine as assignments, which its own microcode does.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::sync::Arc;

use super::command_error::{Action, CommandError, WorkspaceError};
use super::state::{Context, Task};
use crate::machines::interface::{LineMode, MachineResult, Object, Scope};
use crate::source::{Failure, Line};
use crate::workspace::{Array, Backup, Element, Folder, SETTINGS, Workspace};

pub fn save(context: &mut Context, name: Option<&str>) -> Result<(), CommandError> {
    let name = name.map(String::from).or(context.state.workspace_name.clone()).ok_or(CommandError::Unnamed)?;
    let is_named =
        |own: &Option<String>| own.as_deref().map(Folder::workspace_stem) == Some(Folder::workspace_stem(&name));
    if context.options.is_interactive
        && !is_named(&context.state.workspace_name)
        && context.board.environment.ask(|folder| folder.has_workspace(&name))
    {
        return Err(CommandError::WouldReplace { name, own: context.state.workspace_name.clone() });
    }
    let backup = if is_named(&context.state.stored_as) { Backup::Latest } else { Backup::Numbered };
    let workspace = active_workspace(context).map_err(|cause| Action::Save.failed(&name, cause))?;
    let saved = context.board.environment.ask(|folder| folder.save_workspace(&name, &workspace.text(), backup));
    saved.map_err(|cause| Action::Save.failed(&name, cause))?;
    context.confirm(&format!("SAVED {name}"));
    context.state.stored_as = Some(name.clone());
    context.state.workspace_name = Some(name);
    Ok(())
}

fn active_workspace(Context { driver, board, .. }: &Context) -> MachineResult<Workspace> {
    let mut workspace = Workspace::default();
    for (setting, value) in SETTINGS.into_iter().zip(driver.settings(board)?) {
        workspace.variables.insert(setting.into(), Array::scalar(value));
    }
    for (name, object) in driver.objects(board, Scope::Global)? {
        match object {
            Object::Variable(variable) => {
                workspace.variables.insert(name, driver.array(board, variable, usize::MAX)?);
            }
            Object::Function(source) => {
                workspace.functions.insert(name, source);
            }
            Object::Label(_) => {}
        }
    }
    Ok(workspace)
}

fn read_workspace(context: &mut Context, action: Action, name: &str) -> Result<Workspace, CommandError> {
    let text = context.board.environment.ask(|folder| folder.read_workspace(name));
    text.and_then(|text| Workspace::parse(name, &text)).map_err(|cause| action.failed(name, cause))
}

pub fn load(context: &mut Context, name: &str) -> Result<(), CommandError> {
    let workspace = read_workspace(context, Action::Load, name)?;
    context.queue([Task::BeginLoad, Task::ClearWorkspace]);
    queue_objects(context, workspace, Action::Load, name)?;
    context.queue([Task::CommitLoad(Some(name.into())), Task::Confirm(format!("LOADED {name}"))]);
    Ok(())
}

pub fn copy(context: &mut Context, name: &str, wanted: &[&str]) -> Result<(), CommandError> {
    let mut workspace = read_workspace(context, Action::Copy, name)?;
    let is_missing = |own: &str| !workspace.variables.contains_key(own) && !workspace.functions.contains_key(own);
    if let Some(&missing) = wanted.iter().find(|own| is_missing(own)) {
        return Err(Action::Copy.failed(name, WorkspaceError::NoSuchObject(missing.into())));
    }
    let is_wanted =
        |own: &String| if wanted.is_empty() { !own.starts_with('⎕') } else { wanted.contains(&own.as_str()) };
    workspace.variables.retain(|own, _| is_wanted(own));
    workspace.functions.retain(|own, _| is_wanted(own));
    context.queue([Task::BeginLoad]);
    context.queue(workspace.functions.keys().chain(workspace.variables.keys()).cloned().map(Task::Erase));
    queue_objects(context, workspace, Action::Copy, name)?;
    context.queue([Task::CommitLoad(None), Task::Confirm(format!("COPIED {name}"))]);
    Ok(())
}

/// About how much room a value takes.
fn bytes_of(array: &Array) -> usize {
    let has_reals = array.elements.iter().any(|element| matches!(element, Element::Real(_)));
    array.count() * if array.of_characters { 1 } else { 4 + 4 * usize::from(has_reals) }
}

/// Queues all that `workspace`, from the file `name`, holds. So that it needs no more room than it
/// had, equal arrays share one value, and small things come last, to fill what gaps there are.
fn queue_objects(context: &mut Context, workspace: Workspace, action: Action, name: &str) -> Result<(), CommandError> {
    let execute = |text: String| Task::Execute(Line::new("", 0, &text), LineMode::Batch);
    let mut loads = Vec::new();
    for (object, source) in workspace.functions {
        if !context.driver.allows(&source.function.header) {
            return Err(action.failed(name, WorkspaceError::Function { object, why: Failure::NOT_IN_DIALECT }));
        }
        loads.push((source.lines.iter().map(|line| line.text.len()).sum(), object, Task::Define(source)));
    }
    let mut owners = HashMap::<Arc<Array>, String>::new();
    for (object, array) in workspace.variables {
        let array = Arc::new(array);
        let (bytes, task) = if SETTINGS.contains(&object.as_str()) {
            (usize::MAX, execute(format!("{object}←{}", array.expression())))
        } else if let Some(owner) = owners.get(&array) {
            (bytes_of(&array), execute(format!("{object}←{owner}")))
        } else {
            owners.insert(array.clone(), object.clone());
            (bytes_of(&array), Task::Assign(object.clone(), array))
        };
        loads.push((bytes, object, task));
    }
    // The sort is stable, so an owner stays before those that share its value.
    loads.sort_by_key(|&(bytes, ..)| Reverse(bytes));
    for (_, object, task) in loads {
        context.queue([Task::ErrorContext(action.failed(name, WorkspaceError::Misfit(object)).to_string()), task]);
    }
    Ok(())
}
