//! The system commands.

use aplm_translator::standard_spelling;
use aplm_translator::syntax::is_name;

use super::{Event, Session, Task};
use crate::Line;
use crate::array::Element;
use crate::driver::Manner;
use crate::inspect::{Object, Scope};
use crate::keyboard;

/// Each command, its arguments, and what it does.
pub const COMMANDS: [(&str, &str, &str); 18] = [
    ("CLEAR", "", "empty the workspace"),
    ("FNS", "", "list the functions"),
    ("VARS", "", "list the variables"),
    ("ERASE", "NAME...", "erase functions and variables"),
    ("ORIGIN", "[N]", "show or set ⎕IO"),
    ("DIGITS", "[N]", "show or set ⎕PP"),
    ("WIDTH", "[N]", "show or set ⎕PW"),
    ("SI", "", "list the suspended functions, marked *, and their callers"),
    ("RESET", "", "abandon them all"),
    ("WSID", "[WORKSPACE]", "show or set the workspace's name"),
    ("SAVE", "[WORKSPACE]", "save the workspace in the library folder"),
    ("LOAD", "WORKSPACE", "replace the workspace with a saved one"),
    ("COPY", "WORKSPACE [NAME...]", "bring in all or some of a saved one"),
    ("LIB", "", "list the saved workspaces"),
    ("DROP", "WORKSPACE", "delete one"),
    ("DEBUG", "", "open the debugger on this workspace"),
    ("HELP", "", "show this, and the keyboard"),
    ("OFF", "", "leave"),
];

const UNNAMED: &str = "CLEAR WS";
const LIST_WIDTH: usize = 80;

/// The first line of the error, if it fails.
pub type Done = Result<(), String>;

impl Session {
    /// Does a command, given without its `)`.
    pub(super) fn command(&mut self, text: &str) -> Done {
        let text = standard_spelling(text);
        let words: Vec<_> = text.split('⍝').next().unwrap_or_default().split_whitespace().collect();
        let command = words.first().map(|word| word.to_uppercase()).unwrap_or_default();
        let known = COMMANDS.iter().find(|(name, ..)| *name == command);
        let (_, form, _) = known.ok_or("INCORRECT COMMAND: there is no such command; )HELP lists them")?;
        match (command.as_str(), &words[1..]) {
            ("OFF", []) => self.desk.events.push_back(Event::Off),
            ("ERASE", names @ [_, ..]) => return self.erase(names),
            // A listing must not touch files, or depend on them.
            _ if self.options.translation.is_some() => {}
            ("CLEAR", []) => {
                self.clear();
                self.confirm(UNNAMED);
            }
            ("FNS", []) => self.list_names(|object| matches!(object, Object::Function(_))),
            ("VARS", []) => self.list_names(|object| matches!(object, Object::Variable(_))),
            ("ORIGIN", [] | [_]) => return self.setting(0, words.get(1).copied()),
            ("DIGITS", [] | [_]) => return self.setting(2, words.get(1).copied()),
            ("WIDTH", [] | [_]) => return self.setting(3, words.get(1).copied()),
            ("SI", []) => return self.state_indicator(),
            ("RESET", []) => self.desk.tasks.push_back(Task::ClearStack),
            ("WSID", []) => self.link.printed += &format!("{}\n", self.desk.name.as_deref().unwrap_or(UNNAMED)),
            ("WSID", &[name]) => {
                let old = self.desk.name.replace(name.into());
                self.confirm(&format!("WAS {}", old.as_deref().unwrap_or(UNNAMED)));
            }
            ("SAVE", [] | [_]) => return self.save(words.get(1).copied()),
            ("LOAD", [name]) => return self.load(name),
            ("COPY", [name, wanted @ ..]) => return self.copy(name, wanted),
            ("LIB", []) => {
                let names = self
                    .link
                    .outside
                    .ask(|folder| folder.workspaces())
                    .map_err(|cause| format!("FILE ERROR: {cause}"))?;
                self.link.printed.extend(names.into_iter().map(|name| name + "\n"));
            }
            ("DROP", [name]) => {
                self.link
                    .outside
                    .ask(|folder| folder.drop_workspace(name))
                    .map_err(|cause| format!("NOT DROPPED: {name}: {cause}"))?;
                self.confirm(&format!("DROPPED {name}"));
            }
            ("DEBUG", []) if self.options.is_interactive => self.desk.events.push_back(Event::Debug),
            ("DEBUG", []) => return Err("INCORRECT COMMAND: )DEBUG needs a terminal; for a job, use aplm debug".into()),
            ("HELP", []) => {
                self.link.printed.extend(
                    COMMANDS.map(|(name, form, meaning)| format!("{:27}{meaning}\n", format!("){name} {form}"))),
                );
                self.link.printed += &format!("\n{}", keyboard::chart());
            }
            _ => return Err(format!("INCORRECT COMMAND: write ){command} {form}").trim_end().into()),
        }
        Ok(())
    }

    /// Tells a person, but not a job, what has been done.
    pub(super) fn confirm(&mut self, what: &str) {
        self.link.printed.extend(self.options.is_interactive.then(|| format!("{what}\n")));
    }

    fn erase(&mut self, names: &[&str]) -> Done {
        if let Some(wrong) = names.iter().find(|name| !is_name(name)) {
            return Err(format!("NOT ERASED: {wrong} is not a name"));
        }
        let objects = self.objects(Scope::Visible);
        let missing: Vec<_> = names.iter().copied().filter(|name| objects.iter().all(|(own, _)| own != name)).collect();
        if !missing.is_empty() {
            self.confirm(&format!("NOT ERASED: {}", missing.join(" ")));
        }
        self.desk.tasks.extend(names.iter().map(|&name| Task::Erase(name.into())));
        Ok(())
    }

    fn list_names(&mut self, is_wanted: fn(&Object) -> bool) {
        let mut names: Vec<_> = self
            .objects(Scope::Global)
            .into_iter()
            .filter(|(_, object)| is_wanted(object))
            .map(|(name, _)| name)
            .collect();
        names.sort();
        let mut lines = Vec::<String>::new();
        for name in names {
            match lines.last_mut() {
                Some(line) if line.chars().count() + name.chars().count() < LIST_WIDTH => line.extend([" ", &name]),
                _ => lines.push(name),
            }
        }
        self.link.printed.extend(lines.into_iter().map(|line| line + "\n"));
    }

    /// Shows or sets the setting that has this place in `SETTINGS`.
    fn setting(&mut self, which: usize, value: Option<&str>) -> Done {
        let old = self.driver.settings(&self.link)?[which].literal();
        let Some(value) = value else {
            self.link.printed += &format!("{old}\n");
            return Ok(());
        };
        Element::parse_number(value).ok_or(format!("INCORRECT COMMAND: {value} is not a number"))?;
        let assignment =
            Line { text: format!("{}←{value}", crate::workspace::SETTINGS[which]).into(), ..self.desk.line.clone() };
        self.desk.tasks.extend([Task::Execute(assignment, Manner::Run), Task::Confirm(format!("WAS {old}"))]);
        Ok(())
    }

    fn state_indicator(&mut self) -> Done {
        for position in
            self.driver.positions(&self.link, usize::MAX)?.iter().filter(|position| !position.source.name().is_empty())
        {
            self.link.printed += &format!(
                "{}[{}]{}\n",
                position.source.name(),
                position.line,
                if position.is_suspended { " *" } else { "" }
            );
        }
        Ok(())
    }
}
