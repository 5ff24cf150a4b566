//! Saving and loading. Values go into a machine as assignments, which its own microcode does.

use super::command_error::{Action, CommandError, WorkspaceError};
use super::state::{Context, Task};
use crate::machines::interface::{AplDriver, LineMode, MachineResult, Object, Scope};
use crate::source::{Failure, Line};
use crate::workspace::quoted;
use crate::workspace::{Array, Element, SETTINGS, Workspace, literals};

/// How many elements one assignment has, so that its line is small beside any workspace.
const PIECE: usize = 100;

pub fn save(context: &mut Context, name: Option<&str>) -> Result<(), CommandError> {
    let name = name.map(String::from).or(context.state.workspace_name.clone()).ok_or(CommandError::Unnamed)?;
    let workspace = active_workspace(context).map_err(|cause| Action::Save.failed(&name, cause))?;
    let saved = context.board.environment.ask(|folder| folder.save_workspace(&name, &workspace.text()));
    saved.map_err(|cause| Action::Save.failed(&name, cause))?;
    context.confirm(&format!("SAVED {name}"));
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
    queue_objects(context, &workspace, Action::Load, name)?;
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
    queue_objects(context, &workspace, Action::Copy, name)?;
    context.queue([Task::CommitLoad(context.state.workspace_name.clone()), Task::Confirm(format!("COPIED {name}"))]);
    Ok(())
}

/// Queues all that `workspace`, from the file `name`, holds.
fn queue_objects(context: &mut Context, workspace: &Workspace, action: Action, name: &str) -> Result<(), CommandError> {
    let error_context =
        |object: &String| Task::ErrorContext(action.failed(name, WorkspaceError::Misfit(object.clone())).to_string());
    for (object, source) in &workspace.functions {
        if !context.driver.allows(&source.function.header) {
            let cause = WorkspaceError::Function { object: object.clone(), why: Failure::NOT_IN_DIALECT };
            return Err(action.failed(name, cause));
        }
        context.queue([error_context(object), Task::Erase(object.clone()), Task::Define(source.clone())]);
    }
    for (object, array) in &workspace.variables {
        if !SETTINGS.contains(&object.as_str())
            && let Some(number) = first_misfit(context.driver, array)
        {
            return Err(action.failed(name, WorkspaceError::Number { object: object.clone(), number }));
        }
        context.queue([error_context(object), Task::Erase(object.clone())]);
        let statements = assignments(object, array, context.driver.assigns_in_place());
        context.queue(statements.iter().map(|text| Task::Execute(Line::new("", 0, text), LineMode::Batch)));
    }
    Ok(())
}

/// The first number of `array` that the machine does not have.
fn first_misfit(driver: &dyn AplDriver, array: &Array) -> Option<String> {
    let may_not_fit = |element: &&Element| !matches!(element, Element::Character(_) | Element::Integer(-9999..=9999));
    array.elements.iter().filter(may_not_fit).map(|number| number.literal()).find(|number| !driver.holds(number))
}

fn assignments(name: &str, array: &Array, in_place: bool) -> Vec<String> {
    if array.elements.len() <= PIECE {
        return vec![format!("{name}←{}", array.expression())];
    }
    let widest =
        array.elements.iter().find(|element| matches!(element, Element::Real(_))).unwrap_or(&array.elements[0]);
    let piece = |(number, piece): (usize, &[Element])| match (in_place, literals(piece, ",", quoted)) {
        (true, literal) => format!("{name}[{}+⍳{}]←{literal}", number * PIECE, piece.len()),
        (false, literal) => format!("{name}←{name},{literal}"),
    };
    let start = format!("{name}←{}⍴{}", if in_place { array.count() } else { 0 }, widest.literal());
    let shaping = (array.shape.len() > 1).then(|| format!("{name}←{}{name}", array.reshaping()));
    [start].into_iter().chain(array.elements.chunks(PIECE).enumerate().map(piece)).chain(shaping).collect()
}
