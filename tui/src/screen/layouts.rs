//! The preset layouts: columns of views, for a small terminal and for a large one.

use aplm_debugger::View;
use ratatui::layout::{Constraint, Layout, Rect};

pub const NAMES: [&str; 4] = ["Overview", "Datapath", "Storage", "Machine"];
pub const DATAPATH: usize = 1;

/// A column's share of the width, and each of its views with its share of the height.
pub type Column = (u16, Vec<(View, u16)>);

pub fn is_large(area: Rect) -> bool {
    area.width >= 150 && area.height >= 40
}

/// `own` are the machine's own views, the most telling first.
pub fn preset(number: usize, is_large: bool, own: &[View]) -> Vec<Column> {
    use View::*;
    let first = own.first().copied().unwrap_or(Names);
    let all_own = || {
        own.iter()
            .enumerate()
            .map(|(at, &view)| (view, if at == 0 { 3 } else { 2 }))
            .chain(own.is_empty().then_some((Names, 1)))
            .collect::<Vec<_>>()
    };
    match (number, is_large) {
        (0, false) => vec![
            (42, vec![(Apl, 4), (InternalForm, 8), (Microcode, 8)]),
            (38, vec![(first, 11), (Stack, 6), (Console, 3)]),
        ],
        (1, false) => vec![(38, vec![(Microcode, 11), (Registers, 9)]), (42, vec![(Datapath, 14), (Microword, 6)])],
        (2, false) => vec![(32, vec![(Stack, 12), (Names, 8)]), (48, vec![(Heap, 7), (Memory, 13)])],
        (_, false) => vec![(40, vec![(Apl, 5), (InternalForm, 9), (MicroCalls, 6)]), (40, all_own())],
        (0, true) => vec![
            (5, vec![(Apl, 4), (InternalForm, 4), (Names, 2), (Console, 3)]),
            (9, vec![(Microcode, 9), (MicroCalls, 2), (Microword, 3)]),
            (5, vec![(first, 5), (Stack, 4), (Datapath, 4), (Registers, 3)]),
        ],
        (1, true) => vec![
            (9, vec![(Microcode, 4), (MicroCalls, 1)]),
            (5, vec![(Datapath, 4), (Microword, 3), (Apl, 3), (Console, 2)]),
            (4, vec![(Registers, 1)]),
        ],
        (2, true) => vec![
            (4, vec![(Apl, 2), (Names, 2), (Console, 1)]),
            (4, vec![(Stack, 1)]),
            (9, vec![(Heap, 1), (Memory, 3)]),
        ],
        (_, true) => vec![
            (5, vec![(Apl, 2), (InternalForm, 3), (Console, 1)]),
            (5, all_own()),
            (4, vec![(Stack, 3), (Names, 2)]),
        ],
    }
}

/// Where each view goes, a column at a time.
pub fn areas(columns: &[Column], area: Rect) -> Vec<Rect> {
    let across = Layout::horizontal(columns.iter().map(|(share, _)| Constraint::Fill(*share))).split(area);
    let down = |((_, views), area): (&Column, &Rect)| {
        Layout::vertical(views.iter().map(|(_, share)| Constraint::Fill(*share))).split(*area).to_vec()
    };
    columns.iter().zip(across.iter()).flat_map(down).collect()
}
