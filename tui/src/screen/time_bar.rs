//! The time line: where this cycle is in the run, and what happened when.

use aplm_debugger::{Landmark, TimeLine, Tone};
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Position, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use super::style::Palette;

/// From this width, there is room to say what the marks are.
const LEGEND_WIDTH: u16 = 116;
const KINDS: [Landmark; 4] = [Landmark::Line, Landmark::Output, Landmark::Breakpoint, Landmark::Error];

fn look_of(kind: Landmark) -> (&'static str, Tone, &'static str) {
    match kind {
        Landmark::Line => ("┼", Tone::Plain, "line"),
        Landmark::Output => ("o", Tone::Literal, "output"),
        Landmark::Breakpoint => ("●", Tone::Changed, "break"),
        Landmark::Error => ("!", Tone::Changed, "error"),
    }
}

/// Where the last draw put the bar, and the cycle that each of its cells stands for.
#[derive(Default)]
pub struct TimeBar {
    area: Rect,
    cycles: Vec<u64>,
}

impl TimeBar {
    pub fn cycle_at(&self, place: Position) -> Option<u64> {
        self.area.contains(place).then(|| self.cycles[usize::from(place.x - self.area.x)])
    }

    pub fn draw(&mut self, buffer: &mut Buffer, area: Rect, line: &TimeLine, now: u64, palette: Palette) {
        let (first, last) = (*line.cycles.start(), *line.cycles.end());
        let label = Line::from(format!(" cycle {now:<0$} ", last.to_string().len().max(4)));
        let mut legend = Line::from(Span::styled(format!(" {last} "), palette.tone(Tone::Dim)));
        for (symbol, tone, name) in KINDS.map(look_of).into_iter().filter(|_| area.width >= LEGEND_WIDTH) {
            legend.extend([
                Span::styled(format!(" {symbol}"), palette.tone(tone)),
                Span::styled(format!(" {name} "), palette.tone(Tone::Dim)),
            ]);
        }
        let widths =
            [Constraint::Length(label.width() as u16), Constraint::Fill(1), Constraint::Length(legend.width() as u16)];
        let [left, bar, right] = Layout::horizontal(widths).areas(area);
        label.render(left, buffer);
        legend.render(right, buffer);

        let (steps, span) = (u128::from(bar.width.max(2) - 1), u128::from((last - first).max(1)));
        let cell_of = |cycle: u64| ((u128::from(cycle.clamp(first, last) - first) * steps + span / 2) / span) as usize;
        self.area = bar;
        self.cycles = (0..=steps).map(|cell| last.min(first + (cell * span / steps) as u64)).collect();
        let mut kinds = vec![None; self.cycles.len()];
        for &(cycle, kind) in &line.marks {
            if kinds[cell_of(cycle)] < Some(kind) {
                kinds[cell_of(cycle)] = Some(kind);
                self.cycles[cell_of(cycle)] = cycle;
            }
        }
        for ((cell, kind), x) in kinds.into_iter().enumerate().zip(bar.left()..bar.right()) {
            let (symbol, tone) = match kind.map(look_of) {
                _ if cell == cell_of(now) => ("◆", Tone::Lit),
                Some((symbol, tone, _)) => (symbol, tone),
                None if cell < cell_of(now) => ("━", Tone::Active),
                None => ("─", Tone::Dim),
            };
            buffer.set_string(x, bar.y, symbol, palette.tone(tone));
        }
    }
}
