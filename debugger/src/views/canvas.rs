//! A grid of toned characters, for drawing diagrams on.

use aplm_host::probe::{Panel, Tone};

pub struct Canvas {
    width: usize,
    rows: Vec<Vec<(Tone, char)>>,
}

impl Canvas {
    pub fn new(width: usize) -> Self {
        Self { width, rows: Vec::new() }
    }

    /// Writes `text` rightwards from column `x` of row `y`.
    pub fn text(&mut self, x: usize, y: usize, tone: Tone, text: &str) {
        self.rows.resize(self.rows.len().max(y + 1), vec![(Tone::Plain, ' '); self.width]);
        for (cell, character) in self.rows[y].iter_mut().skip(x).zip(text.chars()) {
            *cell = (tone, character);
        }
    }

    /// The same, cut short before column `end`.
    pub fn label(&mut self, x: usize, y: usize, end: usize, tone: Tone, text: &str) {
        let room = end.saturating_sub(x);
        if text.chars().count() <= room {
            self.text(x, y, tone, text);
        } else if room > 0 {
            self.text(x, y, tone, &text.chars().take(room - 1).chain(['…']).collect::<String>());
        }
    }

    pub fn across(&mut self, columns: std::ops::Range<usize>, y: usize, tone: Tone) {
        self.text(columns.start, y, tone, &"─".repeat(columns.len()));
    }

    pub fn down(&mut self, x: usize, rows: std::ops::Range<usize>, tone: Tone) {
        for y in rows {
            self.text(x, y, tone, "│");
        }
    }

    pub fn into_panel(self) -> Panel {
        let mut panel = Panel::default();
        for row in self.rows {
            let runs = row.chunk_by(|one, next| one.0 == next.0);
            panel.row(runs.map(|run| (run[0].0, run.iter().map(|(_, character)| character).collect::<String>())));
        }
        panel
    }
}
