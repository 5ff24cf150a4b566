//! The screen, for each machine and at both sizes.

mod picture;

use aplm_debugger::Debugger;
use aplm_host::{Batch, Job, Machine, Options, Rom, Session, WorkspaceSize};
use crossterm::event::{Event, KeyCode};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::style::Color;

use super::app::App;
use super::draw;

const JOB: &str = "∇Z←SQUARE X\nZ←X×X\n∇\nV←⍳3\n1+SQUARE V\n";

/// The screen after `keys`, in which a line end is Enter.
fn after(machine: Machine, job: &str, (width, height): (u16, u16), has_colour: bool, keys: &str) -> TestBackend {
    let mut session =
        Session::new(&Rom::load(machine, WorkspaceSize::default(), None).unwrap(), &Options::default()).unwrap();
    let mut debugger = Debugger::new(&mut session, Some(&Job::new("job", job)), Batch::default());
    let (mut app, mut terminal) =
        (App::new(&mut debugger, has_colour), Terminal::new(TestBackend::new(width, height)).unwrap());
    for key in
        keys.chars().map(|key| if key == '\n' { KeyCode::Enter } else { KeyCode::Char(key) }).chain([KeyCode::Null])
    {
        terminal.draw(|frame| draw::screen(frame, &mut app)).unwrap();
        app.handle(&Event::Key(key.into()), &mut |_| true);
    }
    terminal.backend().clone()
}

fn text(job: &str, keys: &str) -> String {
    after(Machine::Ksu, job, (80, 24), true, keys).to_string()
}

#[test]
fn snapshots() {
    for &machine in Machine::ALL {
        for size in [(80, 24), (200, 60)] {
            insta::assert_snapshot!(
                format!("{machine}-{}x{}", size.0, size.1),
                after(machine, JOB, size, true, ":break SQUARE[1]\nctt")
            );
        }
    }
}

/// Between two cycles a structure may be half made, and no view may mind.
#[test]
fn every_view_can_be_drawn_at_any_cycle() {
    for &machine in Machine::ALL {
        let mut session =
            Session::new(&Rom::load(machine, WorkspaceSize::default(), None).unwrap(), &Options::default()).unwrap();
        let mut debugger =
            Debugger::new(&mut session, Some(&Job::new("job", &format!("{JOB}⍎'V[4]'"))), Batch::default());
        while debugger.may_go_on() {
            let views = debugger.views().into_iter().filter(|view| view.title() != "Microcode");
            assert!(views.map(|view| debugger.panel(view, (40, 10)).rows.len()).sum::<usize>() > 20);
            debugger.command("step 7", &mut |_| true).unwrap();
        }
    }
}

#[test]
fn going_back_takes_back_output() {
    assert!(text("'ALPHA',⍕6×7", "c").contains("ALPHA42"));
    assert!(!text("'ALPHA',⍕6×7", "cL").contains("ALPHA42"));
}

#[test]
fn glyphs_can_be_typed_and_quad_answered() {
    assert!(text("1+⎕", "c`i3\nc").contains("2 3 4"));
    assert!(text("A←5", "ciA`-A\nc").contains("25"));
}

#[test]
fn search_zoom_and_breakpoints() {
    let screen = text(JOB, "/routine carve\nzb");
    assert!(screen.contains("lib/storage.mc") && screen.contains('●') && !screen.contains("Stack"), "{screen}");
}

#[test]
fn a_small_terminal_is_told_so() {
    assert!(after(Machine::Ksu, JOB, (79, 24), true, "t").to_string().contains("too small"));
}

#[test]
fn no_color_means_none() {
    let colours = |has_colour| {
        after(Machine::Ksu, JOB, (200, 60), has_colour, "tt")
            .buffer()
            .content
            .iter()
            .filter(|cell| cell.fg != Color::Reset)
            .count()
    };
    assert!(colours(true) > 0 && colours(false) == 0);
}

#[test]
fn control_characters_never_reach_the_screen() {
    let screen = text("A←⎕←'\u{1b}[2J'", "c");
    assert!(screen.contains("␛[2J") && !screen.contains('\u{1b}'));
}
