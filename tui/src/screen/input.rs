//! What each key, click and paste does.

use aplm_debugger::{Direction, Lesson, Motion, Poll};
use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::app::{App, Exit, Overlay};
use super::command_line::{CommandLine, Prompt};
use super::help;
use super::layouts::Layout;

const COLUMNS_SCROLLED: isize = 8;
const ROWS_SCROLLED: isize = 3;
const OVERLAY_PAGE: u16 = 12;

/// Whether an event ends a long move. The release of the key that started it does not.
pub fn interrupts(event: &Event) -> bool {
    matches!(event, Event::Key(key) if key.kind != KeyEventKind::Release)
}

/// Some keyboards type characters with Ctrl and Alt together.
fn is_plain(modifiers: KeyModifiers) -> bool {
    let held = modifiers - KeyModifiers::SHIFT;
    held.is_empty() || held == KeyModifiers::CONTROL | KeyModifiers::ALT
}

fn motion_of(key: char) -> Option<Motion> {
    Some(match key {
        's' => Motion::Words(1),
        'n' => Motion::Over,
        'o' => Motion::Out,
        't' => Motion::Token,
        'l' => Motion::Line,
        'c' => Motion::Continue,
        _ => return None,
    })
}

impl App<'_, '_> {
    pub fn handle(&mut self, event: &Event, poll: Poll) {
        match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => self.press(*key, poll),
            Event::Mouse(mouse) => self.mouse(*mouse, poll),
            Event::Paste(text) => self.paste(text, poll),
            _ => {}
        }
    }

    fn press(&mut self, key: KeyEvent, poll: Poll) {
        let was_leaving = std::mem::take(&mut self.is_leaving);
        match (key.code, key.modifiers) {
            (KeyCode::Char('c'), KeyModifiers::CONTROL) if was_leaving => self.exit = Some(Exit::Quit),
            (KeyCode::Char('c'), KeyModifiers::CONTROL) => self.cancel(),
            (KeyCode::Char('z'), KeyModifiers::CONTROL) => self.wants_suspension = true,
            (KeyCode::Char('l'), KeyModifiers::CONTROL) => self.wants_redraw = true,
            _ if self.typing.is_some() && self.overlay.is_none() => self.typing_key(key, poll),
            (KeyCode::Char(_), modifiers) if !is_plain(modifiers) => {}
            (code, _) if self.overlay.is_some() => self.overlay_key(code),
            (KeyCode::Char('+' | '='), _) => self.change_speed(1),
            (KeyCode::Char('-'), _) => self.change_speed(-1),
            _ if self.is_animating => self.is_animating = false,
            (KeyCode::Char(key), _) => self.letter(key, poll),
            (code, _) => self.special_key(code, poll),
        }
    }

    fn cancel(&mut self) {
        self.is_leaving = self.typing.is_none() && self.overlay.is_none() && !self.is_animating;
        self.typing = None;
        self.overlay = None;
        self.is_animating = false;
        if self.is_leaving {
            self.message = "Press q, or Ctrl-C again, to leave.".into();
        }
    }

    fn letter(&mut self, key: char, poll: Poll) {
        let direction = if key.is_ascii_uppercase() { Direction::Backward } else { Direction::Forward };
        match key {
            _ if let Some(motion) = motion_of(key.to_ascii_lowercase()) => self.make_move(motion, direction, poll),
            'r' | 'R' if let Some(place) = self.place_of_cursor() => {
                self.run_command(&format!("{}until {place}", if key == 'R' { "back " } else { "" }), poll);
            }
            'b' if let Some(place) = self.place_of_cursor() => {
                self.run_command(&self.debugger.toggling_command(&place), poll);
            }
            'q' => self.exit = Some(Exit::Quit),
            '?' => self.show_text("Keys and commands", help::text()),
            'h' if let Some(view) = self.panes.get(self.focus).map(|pane| pane.view) => {
                self.show_text(view.title(), help::of_pane(self.debugger.help(view)));
            }
            ':' => self.typing = Some(CommandLine::new(Prompt::Command)),
            '/' => self.typing = Some(CommandLine::new(Prompt::Search)),
            'i' => self.open_console(),
            'a' => self.is_animating = true,
            'x' => self.run_command("radix", poll),
            '1'..='4' => self.set_layout(Layout::Preset(key as usize - '1' as usize)),
            'z' => self.is_zoomed ^= true,
            'v' | 'V' => self.change_view(direction),
            ' ' => self.turn_page(1, poll),
            _ => {}
        }
    }

    fn special_key(&mut self, code: KeyCode, poll: Poll) {
        let panes = self.panes.len().max(1);
        let page = self.panes.get(self.focus).map_or(1, |pane| pane.area.height.saturating_sub(1).max(1)) as isize;
        match code {
            KeyCode::F(1) => self.letter('?', poll),
            KeyCode::Enter => self.open_console(),
            KeyCode::Backspace => self.turn_page(-1, poll),
            KeyCode::Esc => self.is_zoomed = false,
            KeyCode::Tab => self.focus = (self.focus + 1) % panes,
            KeyCode::BackTab => self.focus = (self.focus + panes - 1) % panes,
            KeyCode::Up => self.scroll(self.focus, -1, 0),
            KeyCode::Down => self.scroll(self.focus, 1, 0),
            KeyCode::PageUp => self.scroll(self.focus, -page, 0),
            KeyCode::PageDown => self.scroll(self.focus, page, 0),
            KeyCode::Left => self.scroll(self.focus, 0, -COLUMNS_SCROLLED),
            KeyCode::Right => self.scroll(self.focus, 0, COLUMNS_SCROLLED),
            _ => {}
        }
    }

    fn open_console(&mut self) {
        let is_for_quad = self.debugger.wants_input() || self.debugger.old_answer().is_some();
        self.typing = Some(CommandLine::new(if is_for_quad { Prompt::Answer } else { Prompt::Statement }));
    }

    fn scroll(&mut self, pane: usize, rows: isize, columns: isize) {
        if let Some(pane) = self.panes.get_mut(pane) {
            pane.scroll = (pane.scroll.0 + rows, pane.scroll.1 + columns);
        }
    }

    fn change_view(&mut self, direction: Direction) {
        let views = self.debugger.views();
        if let Some(pane) = self.panes.get_mut(self.focus) {
            let at = views.iter().position(|&view| view == pane.view).unwrap_or(0);
            pane.view = views[(at + if direction == Direction::Backward { views.len() - 1 } else { 1 }) % views.len()];
            pane.scroll = (0, 0);
        }
    }

    fn mouse(&mut self, mouse: MouseEvent, poll: Poll) {
        let place = Position::new(mouse.column, mouse.row);
        let is_click = mouse.kind == MouseEventKind::Down(MouseButton::Left);
        let pane = self.panes.iter().position(|pane| pane.area.contains(place));
        match (mouse.kind, pane) {
            (MouseEventKind::ScrollUp, _) if self.overlay.is_some() => self.overlay_key(KeyCode::Up),
            (MouseEventKind::ScrollDown, _) if self.overlay.is_some() => self.overlay_key(KeyCode::Down),
            _ if self.overlay.is_some() => {}
            (MouseEventKind::Down(_) | MouseEventKind::Drag(_), _)
                if let Some(cycle) = self.time_bar.cycle_at(place) =>
            {
                self.go_to(cycle, poll);
            }
            _ if is_click && let Some(number) = self.tabs.iter().position(|tab| tab.contains(place)) => {
                self.set_layout(Layout::Preset(number));
            }
            (_, Some(pane)) if is_click => {
                self.focus = pane;
                self.panes[pane].point_at(mouse.row);
            }
            (MouseEventKind::ScrollUp, Some(pane)) => self.scroll(pane, -ROWS_SCROLLED, 0),
            (MouseEventKind::ScrollDown, Some(pane)) => self.scroll(pane, ROWS_SCROLLED, 0),
            (MouseEventKind::ScrollLeft, Some(pane)) => self.scroll(pane, 0, -COLUMNS_SCROLLED),
            (MouseEventKind::ScrollRight, Some(pane)) => self.scroll(pane, 0, COLUMNS_SCROLLED),
            _ => {}
        }
    }

    fn overlay_key(&mut self, code: KeyCode) {
        match &mut self.overlay {
            Some(Overlay::Text { scroll, .. }) => match code {
                KeyCode::Up => *scroll = scroll.saturating_sub(1),
                KeyCode::Down => *scroll = scroll.saturating_add(1),
                KeyCode::PageUp => *scroll = scroll.saturating_sub(OVERLAY_PAGE),
                KeyCode::PageDown | KeyCode::Char(' ') => *scroll = scroll.saturating_add(OVERLAY_PAGE),
                _ => self.overlay = None,
            },
            Some(Overlay::Lessons { chosen }) => {
                let lessons = Lesson::built_in();
                let exit = |at: usize| lessons.get(at).map(|lesson| Exit::Lesson(lesson.name.clone()));
                match code {
                    KeyCode::Up => *chosen = chosen.saturating_sub(1),
                    KeyCode::Down => *chosen = (*chosen + 1).min(lessons.len().saturating_sub(1)),
                    KeyCode::Enter => self.exit = exit(*chosen),
                    KeyCode::Char(digit @ '1'..='9') => self.exit = exit(digit as usize - '1' as usize),
                    KeyCode::Char('q') => self.exit = Some(Exit::Quit),
                    _ => self.overlay = None,
                }
            }
            None => {}
        }
    }

    fn typing_key(&mut self, key: KeyEvent, poll: Poll) {
        let Some(mut line) = self.typing.take() else { return };
        match key.code {
            KeyCode::Esc => {}
            KeyCode::Enter => self.submit(line.prompt, line.input.value(), poll),
            _ => {
                line.edit(key, &self.histories, self.debugger);
                self.typing = Some(line);
            }
        }
    }

    /// A paste is never taken as keys. It goes to the open prompt, or else to that for commands.
    fn paste(&mut self, text: &str, poll: Poll) {
        let prompt = self.typing.as_ref().map_or(Prompt::Command, |line| line.prompt);
        self.overlay = None;
        for piece in text.replace("\r\n", "\n").split_inclusive(['\n', '\r']) {
            let line = self.typing.get_or_insert_with(|| CommandLine::new(prompt));
            line.insert(piece.trim_end_matches(['\n', '\r']));
            if piece.ends_with(['\n', '\r']) {
                self.typing_key(KeyCode::Enter.into(), poll);
            }
        }
    }
}
