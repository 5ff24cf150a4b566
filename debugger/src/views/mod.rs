//! What the debugger can show, as rows of text.

mod apl;
mod datapath;
mod memory;
mod microcode;
mod registers;

use aplm_host::probe::{INTERNAL_FORM, Panel, Probe, STACK, Tone};

use crate::debugger::Debugger;

/// One thing to look at.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "`title` says what each is")]
#[non_exhaustive]
pub enum View {
    Apl,
    InternalForm,
    Microcode,
    MicroCalls,
    Microword,
    Datapath,
    Registers,
    Stack,
    Names,
    Heap,
    Memory,
    Console,
    /// One of the machine's own, by its title.
    Machine(&'static str),
}

impl View {
    /// Its title.
    pub fn title(self) -> &'static str {
        match self {
            Self::Apl => "APL",
            Self::InternalForm => INTERNAL_FORM,
            Self::Microcode => "Microcode",
            Self::MicroCalls => "Micro calls",
            Self::Microword => "Microword",
            Self::Datapath => "Datapath",
            Self::Registers => "Registers",
            Self::Stack => STACK,
            Self::Names => "Names",
            Self::Heap => "Heap",
            Self::Memory => "Memory",
            Self::Console => "Console",
            Self::Machine(title) => title,
        }
    }
}

impl Debugger<'_> {
    /// Every view that this machine has.
    pub fn views(&self) -> Vec<View> {
        use View::*;
        let common = [
            Apl,
            InternalForm,
            Microcode,
            MicroCalls,
            Microword,
            Datapath,
            Registers,
            Stack,
            Names,
            Heap,
            Memory,
            Console,
        ];
        common.into_iter().chain(self.session().panel_titles().iter().copied().map(Machine)).collect()
    }

    /// A view. Those that are pictures fit `width` and `height`; the others are as long as they are.
    pub fn panel(&self, view: View, (width, height): (usize, usize)) -> Panel {
        let (session, mut panel) = (self.session(), Panel::default());
        let filled = match view {
            View::Heap => memory::heap(session, width, height, &mut panel),
            View::Memory => memory::dump(session, self.memory_address, width, &mut panel),
            View::InternalForm | View::Stack | View::Machine(_) => session.panel(view.title(), &mut panel),
            View::Apl => return self.apl_source(),
            View::Microcode => return self.microcode(),
            View::MicroCalls => return microcode::calls(session),
            View::Microword => return datapath::microword(session),
            View::Datapath => return datapath::diagram(session),
            View::Registers => return self.registers(),
            View::Names => return self.names(),
            View::Console => return self.console(),
        };
        if filled.is_err() {
            panel.line(Tone::Dim, "(not ready to be read at this cycle)");
        }
        panel
    }
}
