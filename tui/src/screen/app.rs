//! The screen's state, and what each key does to it.

use std::time::Duration;

use aplm_debugger::{Debugger, Direction, Motion, Poll, View};
use aplm_translator::keyboard;
use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::layouts::{self, Column};

/// The speeds of an animated run, in steps a second.
const SPEEDS: [u32; 7] = [1, 2, 4, 8, 20, 60, 200];
const WELCOME: &str = "Press t to follow the job a token at a time, and T to go back. ? is help.";

pub struct Pane {
    pub view: View,
    pub area: Rect,
    /// How far it has been scrolled from what it keeps in sight.
    pub scroll: isize,
    /// The row that the last draw had under the cursor.
    pub cursor: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Prompt {
    Command,
    Search,
    Console,
}

pub struct Typing {
    pub prompt: Prompt,
    pub text: String,
    /// Whether the last key was the backtick.
    is_glyph: bool,
}

pub struct App<'d, 's> {
    pub debugger: &'d mut Debugger<'s>,
    pub has_colour: bool,
    pub layout: usize,
    /// The columns, and whether they are those for a large terminal.
    arrangement: Option<(Vec<Column>, bool)>,
    pub panes: Vec<Pane>,
    pub focus: usize,
    pub is_zoomed: bool,
    pub typing: Option<Typing>,
    /// Text over the panes, and how far it has been scrolled.
    pub overlay: Option<(String, u16)>,
    pub message: String,
    pub has_quit: bool,
    /// What an animated run repeats.
    last_move: (Motion, Direction),
    pub is_animating: bool,
    speed: usize,
    last_typed: Vec<(Prompt, String)>,
}

impl<'d, 's> App<'d, 's> {
    pub fn new(debugger: &'d mut Debugger<'s>, has_colour: bool) -> Self {
        let message = if debugger.may_go_on() {
            WELCOME
        } else {
            "Press i and type a statement, then t to follow it. ? is help."
        }
        .into();
        // A ROM that is not APL has nothing for the overview.
        let layout = if debugger.is_bare() { layouts::DATAPATH } else { 0 };
        Self {
            debugger,
            has_colour,
            layout,
            arrangement: None,
            panes: Vec::new(),
            focus: 0,
            is_zoomed: false,
            typing: None,
            overlay: None,
            message,
            has_quit: false,
            last_move: (Motion::Token, Direction::Forward),
            is_animating: false,
            speed: 1,
            last_typed: Vec::new(),
        }
    }

    /// Gives each pane its place in `area`. A pane that is hidden by a zoom gets none.
    pub fn arrange(&mut self, area: Rect, is_large: bool) {
        if self.arrangement.as_ref().is_none_or(|(_, was_large)| *was_large != is_large) {
            let own: Vec<_> =
                self.debugger.views().into_iter().filter(|view| matches!(view, View::Machine(_))).collect();
            let columns = layouts::preset(self.layout, is_large, &own);
            self.panes = columns
                .iter()
                .flat_map(|(_, views)| views)
                .map(|&(view, _)| Pane { view, area, scroll: 0, cursor: 0 })
                .collect();
            self.focus = self.panes.iter().position(|pane| pane.view == View::Microcode).unwrap_or(0);
            self.arrangement = Some((columns, is_large));
        }
        let areas = self.arrangement.iter().flat_map(|(columns, _)| layouts::areas(columns, area));
        for (at, (pane, own)) in self.panes.iter_mut().zip(areas).enumerate() {
            pane.area = match (self.is_zoomed, at == self.focus) {
                (false, _) => own,
                (true, true) => area,
                (true, false) => Rect::ZERO,
            };
        }
    }

    pub fn steps_a_second(&self) -> u32 {
        SPEEDS[self.speed]
    }

    pub fn animation_delay(&self) -> Option<Duration> {
        self.is_animating.then(|| Duration::from_secs(1) / self.steps_a_second())
    }

    pub fn animate(&mut self, poll: Poll) {
        if self.is_animating {
            self.make_move(self.last_move, poll);
            self.is_animating = self.message.is_empty();
        }
    }

    fn make_move(&mut self, (motion, direction): (Motion, Direction), poll: Poll) {
        self.message = self.debugger.make_move(motion, direction, poll);
        self.after_move();
    }

    fn after_move(&mut self) {
        for pane in &mut self.panes {
            pane.scroll = 0;
        }
        if self.debugger.wants_input() {
            self.start_typing(Prompt::Console);
        }
        self.show_if_long();
    }

    fn show_if_long(&mut self) {
        if self.message.trim_end().contains('\n') {
            self.overlay = Some((std::mem::take(&mut self.message), 0));
        }
    }

    fn start_typing(&mut self, prompt: Prompt) {
        self.typing = Some(Typing { prompt, text: String::new(), is_glyph: false });
    }

    pub fn handle(&mut self, event: &Event, poll: Poll) {
        match *event {
            Event::Key(KeyEvent { kind: KeyEventKind::Release, .. }) => {}
            Event::Key(KeyEvent { code: KeyCode::Char('c'), modifiers: KeyModifiers::CONTROL, .. }) => {
                let is_busy = self.typing.is_some() || self.overlay.is_some() || self.is_animating;
                self.has_quit = !is_busy;
                self.typing = None;
                self.overlay = None;
                self.is_animating = false;
            }
            Event::Key(key) if self.overlay.is_some() => self.overlay_key(key.code),
            Event::Key(key) if self.typing.is_some() => self.typing_key(key.code, poll),
            Event::Key(key) => self.key(key.code, poll),
            Event::Mouse(mouse) => self.mouse(mouse),
            _ => {}
        }
    }

    fn key(&mut self, code: KeyCode, poll: Poll) {
        if !matches!(code, KeyCode::Char('+' | '=' | '-')) && std::mem::take(&mut self.is_animating) {
            return;
        }
        let (panes, page) = (
            self.panes.len().max(1),
            self.panes.get(self.focus).map_or(1, |pane| pane.area.height.saturating_sub(2).max(1)) as isize,
        );
        match code {
            KeyCode::Char(key) if let Some(motion) = motion_of(key.to_ascii_lowercase()) => {
                let next = (motion, if key.is_ascii_uppercase() { Direction::Backward } else { Direction::Forward });
                self.last_move = if motion == Motion::Continue { self.last_move } else { next };
                self.make_move(next, poll);
            }
            KeyCode::Char('q') => self.has_quit = true,
            KeyCode::Char('?') | KeyCode::F(1) => self.overlay = Some((super::help::text(), 0)),
            KeyCode::Char(':') => self.start_typing(Prompt::Command),
            KeyCode::Char('/') => self.start_typing(Prompt::Search),
            KeyCode::Char('i') | KeyCode::Enter => self.start_typing(Prompt::Console),
            KeyCode::Char('b') => self.toggle_breakpoint(),
            KeyCode::Char('a') => self.is_animating = true,
            KeyCode::Char(key @ ('+' | '=' | '-')) => {
                self.speed =
                    if key == '-' { self.speed.saturating_sub(1) } else { (self.speed + 1).min(SPEEDS.len() - 1) };
                self.message = format!("a animates at {} steps a second", self.steps_a_second());
            }
            KeyCode::Char(key @ '1'..='4') => {
                (self.layout, self.arrangement, self.is_zoomed) = (key as usize - '1' as usize, None, false)
            }
            KeyCode::Char('z') => self.is_zoomed ^= true,
            KeyCode::Char(key @ ('v' | 'V')) => self.change_view(key == 'V'),
            KeyCode::Esc => self.is_zoomed = false,
            KeyCode::Tab => self.focus = (self.focus + 1) % panes,
            KeyCode::BackTab => self.focus = (self.focus + panes - 1) % panes,
            KeyCode::Up => self.scroll(self.focus, -1),
            KeyCode::Down => self.scroll(self.focus, 1),
            KeyCode::PageUp => self.scroll(self.focus, -page),
            KeyCode::PageDown => self.scroll(self.focus, page),
            _ => {}
        }
    }

    fn scroll(&mut self, pane: usize, rows: isize) {
        if let Some(pane) = self.panes.get_mut(pane) {
            pane.scroll += rows;
        }
    }

    fn change_view(&mut self, backward: bool) {
        let views = self.debugger.views();
        if let Some(pane) = self.panes.get_mut(self.focus) {
            let at = views.iter().position(|&view| view == pane.view).unwrap_or(0);
            (pane.view, pane.scroll) = (views[(at + if backward { views.len() - 1 } else { 1 }) % views.len()], 0);
        }
    }

    fn toggle_breakpoint(&mut self) {
        let is_source = |pane: &&Pane| matches!(pane.view, View::Apl | View::Microcode);
        let pane = self.panes.get(self.focus).filter(is_source).or_else(|| self.panes.iter().find(is_source));
        let toggled = pane
            .ok_or("b needs the APL or the microcode in view".into())
            .and_then(|pane| self.debugger.toggle_breakpoint(pane.view, pane.cursor));
        self.message = toggled.unwrap_or_else(|why| why);
    }

    fn mouse(&mut self, mouse: MouseEvent) {
        let Some(pane) = self.panes.iter().position(|pane| pane.area.contains(Position::new(mouse.column, mouse.row)))
        else {
            return;
        };
        match mouse.kind {
            MouseEventKind::ScrollUp if self.overlay.is_some() => self.overlay_key(KeyCode::Up),
            MouseEventKind::ScrollDown if self.overlay.is_some() => self.overlay_key(KeyCode::Down),
            MouseEventKind::Down(_) => self.focus = pane,
            MouseEventKind::ScrollUp => self.scroll(pane, -3),
            MouseEventKind::ScrollDown => self.scroll(pane, 3),
            _ => {}
        }
    }

    fn overlay_key(&mut self, code: KeyCode) {
        let Some((_, scroll)) = &mut self.overlay else { return };
        match code {
            KeyCode::Up => *scroll = scroll.saturating_sub(1),
            KeyCode::Down => *scroll += 1,
            KeyCode::PageUp => *scroll = scroll.saturating_sub(16),
            KeyCode::PageDown | KeyCode::Char(' ') => *scroll += 16,
            _ => self.overlay = None,
        }
    }

    fn typing_key(&mut self, code: KeyCode, poll: Poll) {
        let Some(typing) = &mut self.typing else { return };
        let last = self
            .last_typed
            .iter()
            .rev()
            .find(|(prompt, _)| *prompt == typing.prompt)
            .map(|(_, text)| text.clone())
            .unwrap_or_default();
        match (code, std::mem::take(&mut typing.is_glyph)) {
            (KeyCode::Char(key), true) => {
                typing.text.push(keyboard::glyphs().find(|(own, _)| *own == key).map_or(key, |(_, glyph)| glyph))
            }
            (KeyCode::Char(keyboard::PREFIX), false) => typing.is_glyph = true,
            (KeyCode::Char(key), false) => typing.text.push(key),
            (KeyCode::Backspace, _) => {
                typing.text.pop();
            }
            (KeyCode::Up, _) => typing.text = last,
            (KeyCode::Esc, _) => self.typing = None,
            (KeyCode::Enter, _) => {
                let (prompt, text) = (
                    typing.prompt,
                    if typing.text.is_empty() && typing.prompt == Prompt::Search { last } else { typing.text.clone() },
                );
                self.typing = None;
                self.submit(prompt, &text, poll);
                self.last_typed.push((prompt, text));
            }
            _ => {}
        }
    }

    fn submit(&mut self, prompt: Prompt, text: &str, poll: Poll) {
        match prompt {
            Prompt::Command if matches!(text.trim(), "q" | "quit") => self.has_quit = true,
            Prompt::Command if text.trim().is_empty() => {}
            Prompt::Command => {
                let reply = self.debugger.command(text, poll).unwrap_or_else(|why| why);
                self.message = if reply.is_empty() { self.debugger.status().into() } else { reply };
                self.after_move();
            }
            Prompt::Search => {
                self.message = self.debugger.find(text).unwrap_or_else(|why| why);
                self.focus = self.panes.iter().position(|pane| pane.view == View::Microcode).unwrap_or(self.focus);
                if let Some(pane) = self.panes.get_mut(self.focus) {
                    pane.view = View::Microcode;
                    pane.scroll = 0;
                }
            }
            Prompt::Console => {
                self.debugger.type_line(text);
                self.message = "c runs it; t follows it a token at a time".into();
            }
        }
    }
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
