//! Tones as styles. Only the terminal's own colours and attributes are used, so any background suits.

use aplm_debugger::Tone;
use ratatui::style::{Color, Modifier, Style};
use ratatui::text::{Line, Span};

#[derive(Clone, Copy)]
pub struct Palette {
    pub has_colour: bool,
}

impl Palette {
    fn coloured(self, colour: Color) -> Style {
        if self.has_colour { Style::new().fg(colour) } else { Style::new() }
    }

    pub fn tone(self, tone: Tone) -> Style {
        match tone {
            Tone::Plain => Style::new(),
            Tone::Dim => Style::new().add_modifier(Modifier::DIM),
            Tone::Strong => Style::new().add_modifier(Modifier::BOLD),
            Tone::Literal => self.coloured(Color::Cyan),
            Tone::Active => self.coloured(Color::Green).add_modifier(Modifier::BOLD),
            Tone::Changed => self.coloured(Color::Red).add_modifier(Modifier::BOLD),
            Tone::Lit => self.coloured(Color::Yellow).add_modifier(Modifier::REVERSED),
        }
    }

    /// Of a pane's title and rule, the keys in the key bar, and the like.
    pub fn frame(self) -> Style {
        self.coloured(Color::Blue).add_modifier(Modifier::BOLD)
    }

    /// Of a lesson's frame.
    pub fn lesson(self) -> Style {
        self.coloured(Color::Magenta).add_modifier(Modifier::BOLD)
    }

    pub fn line(self, pieces: &[(Tone, String)]) -> Line<'static> {
        Line::from_iter(pieces.iter().map(|(tone, text)| Span::styled(text.clone(), self.tone(*tone))))
    }
}

/// Breaks paragraphs, which are a line each, at blanks. A row that fits is kept as it is.
pub fn wrap(text: &str, width: u16) -> Vec<String> {
    let mut rows = Vec::new();
    for paragraph in text.lines() {
        let mut rest = paragraph;
        while let Some((end, _)) = rest.char_indices().nth(usize::from(width.max(1))) {
            let cut = if rest[end..].starts_with(' ') {
                end
            } else {
                rest[..end].rfind(' ').filter(|&at| at > 0).unwrap_or(end)
            };
            rows.push(rest[..cut].into());
            rest = rest[cut..].trim_start();
        }
        rows.push(rest.into());
    }
    rows
}
