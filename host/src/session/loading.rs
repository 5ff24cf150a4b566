//! Saving and loading. Values go into a machine as assignments, which its own microcode does.

use super::commands::Done;
use super::{Session, Task};
use crate::Line;
use crate::array::{Array, Element, literals, quoted};
use crate::driver::Manner;
use crate::inspect::{Object, Scope};
use crate::workspace::{SETTINGS, Workspace};

/// How many elements one assignment has, so that its line is small beside any workspace.
const PIECE: usize = 100;

impl Session {
    pub(super) fn clear(&mut self) {
        if let Some(clear) = self.clear.clone() {
            self.change_machine(&clear);
        }
        self.desk.name = None;
    }

    pub(super) fn save(&mut self, name: Option<&str>) -> Done {
        let name = name
            .map(String::from)
            .or(self.desk.name.clone())
            .ok_or("NOT SAVED: the workspace has no name; write )SAVE NAME")?;
        let failed = |cause| format!("NOT SAVED: {name}: {cause}");
        let mut workspace = Workspace::default();
        for (setting, value) in SETTINGS.into_iter().zip(self.driver.settings(&self.link).map_err(failed)?) {
            workspace.variables.insert(setting.into(), Array { elements: vec![value], ..Array::integer(0) });
        }
        for (name, object) in self.driver.objects(&self.link, Scope::Global).map_err(failed)? {
            match object {
                Object::Variable(variable) => drop(
                    workspace
                        .variables
                        .insert(name, self.driver.array(&self.link, variable, usize::MAX).map_err(failed)?),
                ),
                Object::Function(source) => drop(workspace.functions.insert(name, source)),
                Object::Label(_) => {}
            }
        }
        self.link.outside.ask(|folder| folder.save_workspace(&name, &workspace.text())).map_err(failed)?;
        self.confirm(&format!("SAVED {name}"));
        self.desk.name = Some(name);
        Ok(())
    }

    fn read_workspace(&mut self, name: &str) -> Result<Workspace, String> {
        Workspace::parse(name, &self.link.outside.ask(|folder| folder.read_workspace(name))?)
    }

    pub(super) fn load(&mut self, name: &str) -> Done {
        let failure = format!("NOT LOADED: {name}");
        let workspace = self.read_workspace(name).map_err(|cause| format!("{failure}: {cause}"))?;
        self.bring_in(&workspace, &failure)?;
        let old_name = self.desk.name.clone();
        self.clear();
        self.desk.name = old_name;
        self.desk.tasks.extend([Task::Brought(Some(name.into())), Task::Confirm(format!("LOADED {name}"))]);
        Ok(())
    }

    pub(super) fn copy(&mut self, name: &str, wanted: &[&str]) -> Done {
        let failure = format!("NOT COPIED: {name}");
        let mut workspace = self.read_workspace(name).map_err(|cause| format!("{failure}: {cause}"))?;
        if let Some(missing) =
            wanted.iter().find(|&&own| !workspace.variables.contains_key(own) && !workspace.functions.contains_key(own))
        {
            return Err(format!("{failure}: it has nothing called {missing}"));
        }
        let is_wanted =
            |own: &String| if wanted.is_empty() { !own.starts_with('⎕') } else { wanted.contains(&own.as_str()) };
        workspace.variables.retain(|own, _| is_wanted(own));
        workspace.functions.retain(|own, _| is_wanted(own));
        self.bring_in(&workspace, &failure)?;
        self.desk.tasks.extend([Task::Brought(self.desk.name.clone()), Task::Confirm(format!("COPIED {name}"))]);
        Ok(())
    }

    /// Queues all that `workspace` holds, and notes what to go back to if any of it fails.
    fn bring_in(&mut self, workspace: &Workspace, failure: &str) -> Done {
        let misfit = |name| format!("{failure}: {name} does not fit this machine");
        for (name, source) in &workspace.functions {
            if !self.driver.allows(&source.function.header) {
                return Err(format!("{}: {}", misfit(name), crate::driver::NOT_IN_DIALECT));
            }
            self.desk.tasks.extend([
                Task::Bringing(misfit(name)),
                Task::Erase(name.clone()),
                Task::Define(source.clone()),
            ]);
        }
        for (name, array) in &workspace.variables {
            let numbers = array
                .elements
                .iter()
                .filter(|element| !matches!(element, Element::Character(_) | Element::Integer(-9999..=9999)));
            let is_setting = SETTINGS.contains(&name.as_str());
            if let Some(number) =
                numbers.map(|number| number.literal()).find(|number| !is_setting && !self.driver.holds(number))
            {
                return Err(format!("{}: it has no number {number}", misfit(name)));
            }
            self.desk.tasks.extend([Task::Bringing(misfit(name)), Task::Erase(name.clone())]);
            let statements = assignments(name, array, self.driver.assigns_in_place());
            self.desk.tasks.extend(statements.iter().map(|text| Task::Execute(Line::new("", 0, text), Manner::Run)));
        }
        self.desk.before_loading = Some(self.machine_state().into());
        Ok(())
    }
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
