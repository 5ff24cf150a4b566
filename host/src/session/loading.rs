//! Saving and loading. Values go into a machine as assignments, which its own microcode does.

use super::command_error::{Action, CommandError, WorkspaceError};
use super::load_order;
use super::state::{Context, Task};
use crate::machines::interface::{MachineResult, Object, Scope};
use crate::source::Failure;
use crate::workspace::{Array, Backup, Folder, SETTINGS, Workspace};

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

/// Queues all that `workspace`, from the file `name`, holds.
fn queue_objects(context: &mut Context, workspace: Workspace, action: Action, name: &str) -> Result<(), CommandError> {
    if let Some((object, _)) =
        workspace.functions.iter().find(|(_, source)| !context.driver.allows(&source.function.header))
    {
        let cause = WorkspaceError::Function { object: object.clone(), why: Failure::NOT_IN_DIALECT };
        return Err(action.failed(name, cause));
    }
    for (object, task) in load_order::tasks(workspace, context.driver.has_descriptors()) {
        context.queue([Task::ErrorContext(action.failed(name, WorkspaceError::Misfit(object)).to_string()), task]);
    }
    Ok(())
}
