//! The rows at the top and the bottom of the screen.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};
use ratatui::widgets::Paragraph;

use super::app::App;
use super::command_line::CommandLine;
use super::layouts::{self, Layout};

type Hint = (&'static str, &'static str);

/// The most needed first. As many are shown as there is room for.
const MOVING: [Hint; 19] = [
    ("t", "token"),
    ("s", "microword"),
    ("l", "line"),
    ("c", "run"),
    ("Shift", "back"),
    ("h", "this pane"),
    ("Tab", "pane"),
    ("b", "break"),
    (":", "command"),
    ("n", "over"),
    ("o", "out"),
    ("r", "to cursor"),
    ("z", "zoom"),
    ("v", "view"),
    ("i", "type APL"),
    ("a", "animate"),
    ("x", "radix"),
    ("/", "search"),
    ("←→↑↓", "scroll"),
];
const ALWAYS: [Hint; 2] = [("?", "help"), ("q", "quit")];
const IN_LESSON: [Hint; 2] = [("Space", "next page"), ("Backspace", "page back")];
const TYPING: [Hint; 6] = [
    ("Enter", "done"),
    ("Esc", "cancel"),
    ("Tab", "complete"),
    ("↑↓", "history"),
    ("`r", "types ⍴, and so on"),
    ("Ctrl-U", "clear"),
];
const ANIMATING: [Hint; 3] = [("+", "faster"), ("-", "slower"), ("any other key", "stops")];

pub fn header(frame: &mut Frame, app: &mut App, area: Rect) {
    let activity = if app.debugger.is_bare() { String::new() } else { app.debugger.activity() };
    frame.render_widget(Line::from(format!(" {}  {activity}", app.debugger.machine())).reversed(), area);
    let tabs: Vec<_> = (1..).zip(layouts::NAMES).map(|(key, name)| Line::from(format!(" {key} {name} "))).collect();
    let mut x = area.right() - tabs.iter().map(|tab| tab.width() as u16).sum::<u16>();
    app.tabs.clear();
    for (number, tab) in tabs.into_iter().enumerate() {
        let place = Rect { x, width: tab.width() as u16, ..area };
        let is_chosen = app.layout == Layout::Preset(number);
        frame.render_widget(if is_chosen { tab.style(app.palette.frame()).not_reversed() } else { tab }, place);
        app.tabs.push(place);
        x = place.right();
    }
}

pub fn command_line(frame: &mut Frame, line: &CommandLine, area: Rect) {
    let text = Line::from(format!("{}{}", line.prompt.text(), line.input.value()));
    let cursor = (Span::raw(line.prompt.text()).width() + line.input.visual_cursor()).min(u16::MAX.into()) as u16;
    let overflow = cursor.saturating_sub(area.width - 1);
    frame.set_cursor_position((area.x + cursor - overflow, area.y));
    frame.render_widget(Paragraph::new(text).scroll((0, overflow)), area);
}

pub fn keys(frame: &mut Frame, app: &App, area: Rect) {
    let (hints, closing): (Vec<Hint>, &[Hint]) = match &app.typing {
        Some(line) if !line.candidates.is_empty() => {
            return frame.render_widget(Line::from(format!(" {}", line.candidates.join("  "))).reversed(), area);
        }
        Some(_) => (TYPING.into(), &[]),
        None if app.is_animating => (ANIMATING.into(), &[]),
        None if app.lesson.is_some() => ([&IN_LESSON[..], &MOVING].concat(), &ALWAYS),
        None => (MOVING.into(), &ALWAYS),
    };
    let width = |(key, action): &Hint| key.chars().count() + action.chars().count() + 3;
    let mut room = (usize::from(area.width) + 1).saturating_sub(closing.iter().map(width).sum());
    let mut line = Line::default().reversed();
    let fits = |hint: &&Hint| room.checked_sub(width(hint)).map(|left| room = left).is_some();
    for (key, action) in hints.iter().filter(fits).chain(closing) {
        line.extend([format!(" {key}").bold(), format!(" {action} ").into()]);
    }
    frame.render_widget(line, area);
}
