//! Draws the screen. It uses only the terminal's own colours and attributes, so it suits any background.

use aplm_debugger::{Tone, View};
use ratatui::Frame;
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::{Color, Modifier, Style, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Clear, Paragraph, Wrap};

use super::app::{App, Prompt};
use super::layouts;

const MIN_SIZE: (u16, u16) = (80, 24);
const HINTS: &str = "s step  n over  o out  t token  l line  c run  CAPITAL back  ? help  q quit";
const MORE_HINTS: &str = "  b break  a animate  i type APL  : command  / search  z zoom  v view  Tab pane";

fn style(tone: Tone, has_colour: bool) -> Style {
    let coloured = |colour| if has_colour { Style::new().fg(colour) } else { Style::new() };
    match tone {
        Tone::Plain => Style::new(),
        Tone::Dim => Style::new().add_modifier(Modifier::DIM),
        Tone::Strong => Style::new().add_modifier(Modifier::BOLD),
        Tone::Literal => coloured(Color::Cyan),
        Tone::Changed => coloured(Color::Red).add_modifier(Modifier::BOLD),
        Tone::Lit => Style::new().add_modifier(Modifier::REVERSED),
    }
}

pub fn screen(frame: &mut Frame, app: &mut App) {
    let area = frame.area();
    if area.width < MIN_SIZE.0 || area.height < MIN_SIZE.1 {
        let message = format!(
            "The terminal is too small: it is {}×{}, and the debugger needs {}×{}. Enlarge it, or press q.",
            area.width, area.height, MIN_SIZE.0, MIN_SIZE.1
        );
        return frame.render_widget(Paragraph::new(message).wrap(Wrap { trim: true }), area);
    }
    let [top, middle, explanation, message, hints] =
        Layout::vertical([1, area.height - 4, 1, 1, 1].map(Constraint::Length)).areas(area);
    let presets = (1..).zip(layouts::NAMES).map(|(key, name)| {
        if key == app.layout + 1 { format!(" {key} {name} ").bold().not_reversed() } else { format!(" {key} ").into() }
    });
    frame.render_widget(
        Line::from(format!(" {}  cycle {}  {}", app.debugger.machine(), app.debugger.cycle(), app.debugger.activity()))
            .reversed(),
        top,
    );
    frame.render_widget(Line::from_iter(presets).right_aligned(), top);

    app.arrange(middle, layouts::is_large(area));
    for at in 0..app.panes.len() {
        pane(frame, app, at);
    }
    frame.render_widget(Line::from(app.debugger.explanation()).italic(), explanation);
    bottom_lines(frame, app, message, hints);
    if let Some((text, scroll)) = &mut app.overlay {
        *scroll = (*scroll).min((text.lines().count() as u16).saturating_sub(middle.height - 2));
        frame.render_widget(Clear, middle);
        let block = Block::bordered().title_bottom(" ↑ ↓ and Space scroll; any other key closes ");
        frame.render_widget(Paragraph::new(text.as_str()).scroll((*scroll, 0)).block(block), middle);
    }
}

fn pane(frame: &mut Frame, app: &mut App, at: usize) {
    let (is_focused, pane) = (at == app.focus, &mut app.panes[at]);
    let detail =
        if pane.view == View::Microcode { format!(": {}", app.debugger.microcode_place()) } else { String::new() };
    let border = if is_focused { BorderType::Thick } else { BorderType::Plain };
    let block = Block::bordered().border_type(border).title(format!(" {}{detail} ", pane.view.title()).bold());
    let inside = block.inner(pane.area);
    if inside.is_empty() {
        return;
    }
    let (height, panel) =
        (usize::from(inside.height), app.debugger.panel(pane.view, (inside.width.into(), inside.height.into())));
    let (anchor, last_top) = (panel.focus.unwrap_or(0), panel.rows.len().saturating_sub(height));
    // Source has a cursor, which scrolling moves. Anything else just slides.
    let has_cursor = matches!(pane.view, View::Apl | View::Microcode);
    let resting = if has_cursor { anchor } else { (anchor + 2).saturating_sub(height).min(anchor).min(last_top) };
    let moved = resting.saturating_add_signed(pane.scroll).min(if has_cursor {
        panel.rows.len().saturating_sub(1)
    } else {
        last_top
    });
    (pane.scroll, pane.cursor) = (moved as isize - resting as isize, moved);
    let top = if has_cursor { moved.saturating_sub(height / 2).min(last_top) } else { moved };
    let line = |(row, pieces): (usize, &Vec<(Tone, String)>)| {
        let line =
            Line::from_iter(pieces.iter().map(|(tone, text)| Span::styled(text.clone(), style(*tone, app.has_colour))));
        if has_cursor
            && row == moved
            && (pane.scroll != 0 || !pieces.iter().any(|(tone, _)| *tone == Tone::Lit))
            && is_focused
        {
            line.underlined()
        } else {
            line
        }
    };
    frame.render_widget(
        Paragraph::new(panel.rows.iter().enumerate().skip(top).take(height).map(line).collect::<Vec<_>>()).block(block),
        pane.area,
    );
}

fn bottom_lines(frame: &mut Frame, app: &App, message: Rect, hints: Rect) {
    let keys = match &app.typing {
        Some(typing) => {
            let prompt = match typing.prompt {
                Prompt::Command => ":",
                Prompt::Search => "/",
                Prompt::Console if app.debugger.wants_input() => "⎕: ",
                Prompt::Console => "APL: ",
            };
            let line = Line::from(format!("{prompt}{}", typing.text));
            let overflow = (line.width() + 1).saturating_sub(message.width.into()) as u16;
            frame.set_cursor_position((message.x + line.width() as u16 - overflow, message.y));
            frame.render_widget(Paragraph::new(line).scroll((0, overflow)), message);
            "Enter done  Esc cancel  ↑ the last one  ` and a key types a glyph, such as `r ⍴".into()
        }
        None => {
            frame.render_widget(Line::from(app.message.trim_end()).bold(), message);
            if app.is_animating {
                format!("animating at {} steps a second  + faster  - slower  any other key stops", app.steps_a_second())
            } else if usize::from(hints.width) > HINTS.len() + MORE_HINTS.len() {
                format!("{HINTS}{MORE_HINTS}")
            } else {
                HINTS.into()
            }
        }
    };
    frame.render_widget(Line::from(format!(" {keys}")).reversed(), hints);
}

/// During a long move the machine cannot be read, so the last screen stays, with the count on it.
pub fn running(frame: &mut Frame, shown: &Buffer, cycle: u64) {
    let area = frame.area();
    if shown.area == area {
        frame.buffer_mut().clone_from(shown);
    }
    let line = Rect { y: area.bottom().saturating_sub(2), height: area.height.min(1), ..area };
    frame.render_widget(Clear, line);
    frame.render_widget(Line::from(format!("running: cycle {cycle}; any key interrupts")).bold(), line);
}
