//! The screen's state, and what can be done to it.

use std::time::Duration;

use aplm_debugger::{Debugger, Direction, Lesson, LessonError, Motion, Poll, View};
use ratatui::layout::Rect;

use super::command_line::{CommandLine, Histories, Prompt};
use super::layouts::{self, Column, Layout, Size};
use super::pane::Pane;
use super::style::Palette;
use super::time_bar::TimeBar;

/// The speeds of an animated run, in steps a second.
const SPEEDS: [u32; 7] = [1, 2, 4, 8, 20, 60, 200];

/// How the screen opens.
pub enum Opening {
    /// On the job.
    Plain,
    /// With a list of the lessons over the job.
    OfferingLessons,
    /// On the first page of a lesson, whose job the debugger has.
    Lesson(Lesson),
}

/// How the screen was left.
#[derive(Debug)]
pub enum Exit {
    /// By the user.
    Quit,
    /// Because of a signal.
    Signal,
    /// For the built-in lesson of this name.
    Lesson(String),
    /// Because the lesson cannot be followed.
    BadLesson(LessonError),
}

/// What is drawn over the panes.
pub enum Overlay {
    Text { title: String, text: String, scroll: u16 },
    Lessons { chosen: usize },
}

pub struct App<'d, 's> {
    pub debugger: &'d mut Debugger<'s>,
    pub palette: Palette,
    pub layout: Layout,
    /// The columns, and the size of terminal that they are for.
    arrangement: Option<(Vec<Column>, Size)>,
    pub panes: Vec<Pane>,
    pub focus: usize,
    /// The view to focus when the panes are next arranged.
    wanted_focus: Option<View>,
    pub is_zoomed: bool,
    /// Where the last draw put the tabs of the layouts.
    pub tabs: Vec<Rect>,
    pub time_bar: TimeBar,
    pub typing: Option<CommandLine>,
    pub histories: Histories,
    pub overlay: Option<Overlay>,
    /// With the page that it is at.
    pub lesson: Option<(Lesson, usize)>,
    pub message: String,
    pub exit: Option<Exit>,
    pub wants_suspension: bool,
    pub wants_redraw: bool,
    /// Whether the last key was a Ctrl-C that had nothing to cancel.
    pub is_leaving: bool,
    /// What an animated run repeats.
    last_move: (Motion, Direction),
    pub is_animating: bool,
    speed: usize,
}

impl<'d, 's> App<'d, 's> {
    pub fn new(debugger: &'d mut Debugger<'s>, opening: Opening, has_colour: bool) -> Self {
        let message = match debugger.status() {
            "" if debugger.may_go_on() => "Press t to follow the job a token at a time, and T to go back. ? is help.",
            "" => "Press i and type a statement, then t to follow it. ? is help.",
            status => status,
        };
        let mut app = Self {
            message: message.into(),
            debugger,
            palette: Palette { has_colour },
            layout: Layout::Preset(0),
            arrangement: None,
            panes: Vec::new(),
            focus: 0,
            wanted_focus: None,
            is_zoomed: false,
            tabs: Vec::new(),
            time_bar: TimeBar::default(),
            typing: None,
            histories: Histories::default(),
            overlay: matches!(opening, Opening::OfferingLessons).then_some(Overlay::Lessons { chosen: 0 }),
            lesson: None,
            exit: None,
            wants_suspension: false,
            wants_redraw: false,
            is_leaving: false,
            last_move: (Motion::Token, Direction::Forward),
            is_animating: false,
            speed: 1,
        };
        if let Opening::Lesson(lesson) = opening {
            app.lesson = Some((lesson, 0));
            app.turn_page(0, &mut |_| true);
        }
        app.debugger.scout();
        app
    }

    pub fn set_layout(&mut self, layout: Layout) {
        self.layout = layout;
        self.arrangement = None;
        self.is_zoomed = false;
    }

    /// Makes the panes, if the layout or the size of the terminal has changed.
    pub fn make_panes(&mut self, size: Size) {
        if self.arrangement.as_ref().is_none_or(|(_, old_size)| *old_size != size) {
            let columns = self.layout.columns(size, self.debugger);
            self.panes = columns.iter().flat_map(|(_, views)| views).map(|&(view, _)| Pane::new(view)).collect();
            self.focus = 0;
            self.arrangement = Some((columns, size));
        }
        if let Some(view) = self.wanted_focus.take() {
            self.look_at(view);
        }
    }

    /// Whether a pane that is not hidden by a zoom has `view`.
    pub fn shows(&self, view: View) -> bool {
        self.panes.iter().enumerate().any(|(at, pane)| pane.view == view && (!self.is_zoomed || at == self.focus))
    }

    /// Gives each pane its place in `area`. A pane that is hidden by a zoom gets none.
    pub fn place_panes(&mut self, area: Rect) {
        let areas = self.arrangement.iter().flat_map(|(columns, _)| layouts::areas(columns, area));
        for (at, (pane, own)) in self.panes.iter_mut().zip(areas).enumerate() {
            pane.area = match (self.is_zoomed, at == self.focus) {
                (false, _) => own,
                (true, true) => area,
                (true, false) => Rect::ZERO,
            };
        }
    }

    /// Focuses the pane that has `view`; or if none has, gives it the largest.
    fn look_at(&mut self, view: View) {
        let largest = (0..self.panes.len()).max_by_key(|&at| self.panes[at].area.area());
        self.focus = self.panes.iter().position(|pane| pane.view == view).or(largest).unwrap_or(0);
        if let Some(pane) = self.panes.get_mut(self.focus) {
            pane.view = view;
            pane.scroll = (0, 0);
        }
    }

    pub fn steps_a_second(&self) -> u32 {
        SPEEDS[self.speed]
    }

    pub fn change_speed(&mut self, by: isize) {
        self.speed = self.speed.saturating_add_signed(by).min(SPEEDS.len() - 1);
        self.message = format!("a animates at {} steps a second", self.steps_a_second());
    }

    pub fn animation_delay(&self) -> Option<Duration> {
        self.is_animating.then(|| Duration::from_secs(1) / self.steps_a_second())
    }

    pub fn animate(&mut self, poll: Poll) {
        if self.is_animating {
            self.make_move(self.last_move.0, self.last_move.1, poll);
            self.is_animating = self.message.is_empty();
        }
    }

    pub fn make_move(&mut self, motion: Motion, direction: Direction, poll: Poll) {
        if motion != Motion::Continue {
            self.last_move = (motion, direction);
        }
        self.message = self.debugger.make_move(motion, direction, poll);
        self.after_move();
    }

    pub fn go_to(&mut self, cycle: u64, poll: Poll) {
        self.message = self.debugger.go_to(cycle, poll);
        self.after_move();
    }

    fn after_move(&mut self) {
        for pane in &mut self.panes {
            pane.scroll = (0, 0);
        }
        if self.debugger.wants_input() {
            self.typing = Some(CommandLine::new(Prompt::Answer));
        }
        if let Some(answer) = self.debugger.replayed_answer() {
            let answer: String = answer.chars().filter(|character| !character.is_control()).take(20).collect();
            self.message = format!("⎕ got {answer} again; to answer anew, go back and press i. {}", self.message);
        }
        self.show_if_long("Why the run stopped");
    }

    fn show_if_long(&mut self, title: &str) {
        if self.message.trim_end().contains('\n') {
            let text = std::mem::take(&mut self.message);
            self.show_text(title, text);
        }
    }

    pub fn show_text(&mut self, title: &str, text: String) {
        self.overlay = Some(Overlay::Text { title: title.into(), text, scroll: 0 });
    }

    pub fn run_command(&mut self, text: &str, poll: Poll) {
        let (verb, start) = (text.split_whitespace().next().unwrap_or_default(), self.debugger.cycle());
        match self.debugger.command(text, poll) {
            Err(why) => self.message = why.to_string(),
            Ok(printed) if !printed.is_empty() => self.message = printed,
            Ok(_) if verb == "breakpoints" => self.message = "there are no breakpoints".into(),
            Ok(_) => {
                self.message = self.debugger.take_warnings().pop().unwrap_or_else(|| self.debugger.status().into());
                if self.debugger.cycle() != start {
                    self.after_move();
                }
                match verb {
                    "memory" => self.look_at(View::Memory),
                    "reload" | "set" => self.debugger.scout(),
                    _ => {}
                }
            }
        }
        self.show_if_long(text);
    }

    /// Does what has been typed at a prompt.
    pub fn submit(&mut self, prompt: Prompt, text: &str, poll: Poll) {
        self.histories.add(prompt, text);
        match prompt {
            Prompt::Command if matches!(text.trim(), "q" | "quit") => self.exit = Some(Exit::Quit),
            Prompt::Command if text.trim().is_empty() => {}
            Prompt::Command => self.run_command(text, poll),
            Prompt::Search => {
                let sought = self.histories.get(prompt, 1).unwrap_or_default();
                self.message = self.debugger.find(&sought).unwrap_or_else(|why| why.to_string());
                self.look_at(View::Microcode);
            }
            Prompt::Statement => {
                self.message = "c runs it; t follows it a token at a time".into();
                if let Err(why) = self.debugger.command(&format!("apl {text}"), poll) {
                    self.message = why.to_string();
                }
            }
            Prompt::Answer => {
                let is_new_future = self.debugger.old_answer().is_some_and(|old| old != text);
                self.debugger.queue_input(Some(text));
                let news = if is_new_future { "This answer starts a new future. " } else { "" };
                self.message = format!("{news}c runs on; t goes a token at a time");
            }
        }
    }

    /// What `break` calls the line under the cursor, in the focused source or else the first.
    pub fn place_of_cursor(&mut self) -> Option<String> {
        let is_source = |pane: &&Pane| pane.is_source();
        let pane = self.panes.get(self.focus).filter(is_source).or_else(|| self.panes.iter().find(is_source));
        let place = pane.map(|pane| self.debugger.place_of_row(pane.view, pane.cursor).map_err(|why| why.to_string()));
        place
            .unwrap_or(Err("that needs the APL or the microcode in view".into()))
            .map_err(|why| self.message = why)
            .ok()
    }

    /// Goes `by` pages through the lesson, if there is one.
    pub fn turn_page(&mut self, by: isize, poll: Poll) {
        let Some((lesson, at)) = &mut self.lesson else { return };
        if by > 0 && *at + 1 == lesson.pages.len() {
            self.lesson = None;
            self.message = "That was the last page. The machine is yours: T goes back, and q leaves.".into();
            return;
        }
        *at = at.saturating_add_signed(by);
        let page = &lesson.pages[*at];
        let mistake =
            |why: aplm_debugger::CommandError| LessonError::Mistake(lesson.name.clone(), page.line, why.to_string());
        let turned = lesson.turn_to(*at, self.debugger, poll).and_then(|()| {
            let layout =
                page.layout.as_ref().map(|text| Layout::parse(text, self.debugger)).transpose().map_err(mistake)?;
            Ok((layout, page.focus.as_ref().map(|title| self.debugger.view_named(title)).transpose().map_err(mistake)?))
        });
        match turned {
            Ok((layout, focus)) => {
                self.set_layout(layout.unwrap_or(Layout::Preset(0)));
                self.wanted_focus = focus;
                self.message = self.debugger.take_warnings().pop().unwrap_or_default();
                self.debugger.scout();
            }
            Err(mistake) => self.exit = Some(Exit::BadLesson(mistake)),
        }
    }
}
