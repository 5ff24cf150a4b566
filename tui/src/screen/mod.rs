//! The debugger's screen. What it shows and does is in `aplm_debugger`; this lays that out, and reads keys.

mod app;
mod draw;
mod help;
mod layouts;
#[cfg(test)]
mod tests;

use std::io::{self, stdout};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use aplm_debugger::Debugger;
use crossterm::event::{self, DisableMouseCapture, EnableMouseCapture, Event};
use crossterm::execute;
use ratatui::DefaultTerminal;
use signal_hook::consts::TERM_SIGNALS;

use app::App;

/// How often a long move shows its progress, and an idle screen looks for a signal.
const HEARTBEAT: Duration = Duration::from_millis(100);

/// Puts the terminal back when it is dropped, whatever the reason.
struct Screen {
    terminal: DefaultTerminal,
    is_told_to_end: Arc<AtomicBool>,
    signals: Vec<signal_hook::SigId>,
}

impl Screen {
    fn open() -> io::Result<Self> {
        let mut screen = Self { terminal: ratatui::try_init()?, is_told_to_end: Arc::default(), signals: Vec::new() };
        for &signal in TERM_SIGNALS {
            screen.signals.push(signal_hook::flag::register(signal, screen.is_told_to_end.clone())?);
        }
        execute!(stdout(), EnableMouseCapture)?;
        Ok(screen)
    }

    fn must_end(&self) -> bool {
        self.is_told_to_end.load(Ordering::Relaxed)
    }

    /// During a long move: shows the cycle, and says whether to go on. Keys typed ahead of a short one are left waiting.
    fn poll(&mut self, cycle: u64, last_shown: &mut Instant, shown: &ratatui::buffer::Buffer) -> bool {
        if last_shown.elapsed() < HEARTBEAT {
            return true;
        }
        *last_shown = Instant::now();
        // A terminal that has failed is noticed at the next ordinary draw.
        let _ = self.terminal.draw(|frame| draw::running(frame, shown, cycle));
        while event::poll(Duration::ZERO).unwrap_or(true) {
            if matches!(event::read(), Ok(Event::Key(_)) | Err(_)) {
                return false;
            }
        }
        !self.must_end()
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        let _ = execute!(stdout(), DisableMouseCapture);
        ratatui::restore();
        for signal in self.signals.drain(..) {
            signal_hook::low_level::unregister(signal);
        }
    }
}

/// Runs `debugger` on the terminal until the user leaves. Says whether it was a signal that ended it.
pub fn show_debugger(debugger: &mut Debugger) -> io::Result<bool> {
    let mut screen = Screen::open()?;
    let mut app = App::new(debugger, std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()));
    while !app.has_quit && !screen.must_end() {
        let shown = screen.terminal.draw(|frame| draw::screen(frame, &mut app))?.buffer.clone();
        let mut next = None;
        while next.is_none() && !screen.must_end() {
            if event::poll(app.animation_delay().unwrap_or(HEARTBEAT))? {
                next = Some(event::read()?);
            }
            if app.animation_delay().is_some() {
                break;
            }
        }
        let mut last_shown = Instant::now();
        let poll = &mut |cycle| screen.poll(cycle, &mut last_shown, &shown);
        match next {
            Some(event) => app.handle(&event, poll),
            None => app.animate(poll),
        }
    }
    Ok(screen.must_end())
}
