//! The microword, and what it is about to do to the datapath.

use aplm_host::Session;
use aplm_host::probe::{Panel, Probe, Tone};
use aplm_machine::Buses;
use aplm_microcode::transfer;
use aplm_microcode::word::{Access, Alu, Condition, Operand, Sequence, Word};

use super::registers::number;
use crate::expressions::locals;

fn operand_name(session: &Session, operand: Operand) -> String {
    let Operand::Register(register) = operand else { return "constant".into() };
    let local = locals(session).into_iter().find(|(own, _)| *own == register).map(|(_, name)| name.to_string());
    local
        .or_else(|| session.image().source_map().globals().get(&register).cloned())
        .unwrap_or_else(|| format!("r{register}"))
}

/// Which parts of the datapath a word uses.
struct Uses {
    b: bool,
    c: bool,
    access: bool,
    bits: bool,
    condition: bool,
}

fn uses(word: Word) -> Uses {
    let condition = word.condition != Condition::Always;
    let c = condition || matches!(word.access, Access::Write | Access::Output);
    Uses {
        b: !matches!(word.alu, Alu::Pass | Alu::LeadingZeros),
        c,
        access: word.access != Access::None,
        bits: word.bits.width != 64,
        condition,
    }
}

fn tone(is_used: bool) -> Tone {
    if is_used { Tone::Strong } else { Tone::Dim }
}

pub fn microword(session: &Session) -> Panel {
    let mut panel = Panel::default();
    let address = session.engine().address();
    panel.line(Tone::Plain, transfer(session.image(), address));
    let Some(word) = session.engine().word(address) else { return panel };
    panel.line(Tone::Dim, format!("{address:04X} {:032X}", word.encode()));
    let operand = |operand| match operand {
        Operand::Register(register) => format!("r{register}"),
        Operand::Constant(place) => format!("constant {place}"),
    };
    let (uses, has_target) = (uses(word), !matches!(word.sequence, Sequence::Next | Sequence::Return | Sequence::Halt));
    let extent = format!(
        "{}..={}{}",
        word.bits.shift,
        word.bits.shift + word.bits.width - 1,
        if word.bits.signed { " signed" } else { "" }
    );
    let fields = [
        ("A", operand(word.a), true),
        ("ALU", format!("{:?}", word.alu), word.alu != Alu::Pass),
        ("B", operand(word.b), uses.b),
        ("SCALE", word.scale.to_string(), word.scale != 0),
        ("ACCESS", format!("{:?}", word.access), uses.access),
        ("SIZE", format!("{:?}", word.size), matches!(word.access, Access::Read | Access::Write)),
        ("BITS", extent, uses.bits),
        ("LOAD", word.destination.map_or("none".into(), |register| format!("r{register}")), word.destination.is_some()),
        ("C", operand(word.c), uses.c),
        ("IF", format!("{:?}", word.condition), uses.condition),
        ("NEXT", format!("{:?}", word.sequence), word.sequence != Sequence::Next),
        ("TARGET", format!("{:04X}", word.target), has_target),
    ];
    for pair in fields.chunks(2) {
        panel.row(pair.iter().flat_map(|(name, value, is_used)| {
            [(Tone::Dim, format!("{name:7}")), (tone(*is_used), format!("{value:14}"))]
        }));
    }
    panel
}

pub fn diagram(session: &Session) -> Panel {
    let mut panel = Panel::default();
    let Some(Buses { word, operands: [a, b, c], output, accessed, result, .. }) = session.engine().buses() else {
        panel.line(Tone::Dim, "The word is undefined.");
        return panel;
    };
    let uses = uses(word);
    let shown = |value: Option<i64>, is_used: bool| {
        (
            if is_used { Tone::Literal } else { Tone::Dim },
            if is_used { value.map_or("?".into(), number) } else { String::new() },
        )
    };
    let column = |(tone, text): (Tone, String)| (tone, format!("{text:19}"));
    let part = |is_used, text: &str| (tone(is_used), text.to_string());
    let bus = |letter, operand, is_used| {
        column(part(
            is_used,
            &format!("{letter} {}", if is_used { operand_name(session, operand) } else { String::new() }),
        ))
    };
    let boxed = |is_used, text: String| part(is_used, &format!("[ {text:^25} ]"));
    let wire = |value, is_used| [part(true, "   │ "), shown(value, is_used)];

    panel.row([bus('A', word.a, true), bus('B', word.b, uses.b)]);
    panel.row([column(shown(Some(a), true)), shown(Some(b), uses.b)]);
    panel.row([
        column(part(true, "   │")),
        part(uses.b, &if word.scale == 0 { "   │".into() } else { format!("[ << {} ]", word.scale) }),
    ]);
    panel.row([boxed(word.alu != Alu::Pass, format!("ALU: {:?}", word.alu))]);
    panel.row(wire(output, true));
    let access = match word.access {
        Access::None => "memory and ports".into(),
        Access::Read | Access::Write => format!("{:?} {:?} of memory", word.access, word.size),
        Access::Constant => "Read a constant".into(),
        Access::Input | Access::Output => format!("{:?} port", word.access),
    };
    let is_write = matches!(word.access, Access::Write | Access::Output);
    panel.row([boxed(uses.access, access), part(is_write, "◄─ C "), shown(Some(c), is_write)]);
    panel.row(wire(accessed, uses.access && !is_write));
    panel.row([boxed(uses.bits, format!("bits {}..={}", word.bits.shift, word.bits.shift + word.bits.width - 1))]);
    let destination = word.destination.map(|register| operand_name(session, Operand::Register(register)));
    panel.row([
        part(true, "   R "),
        shown(result, true),
        part(destination.is_some(), &format!(" ─► {}", destination.as_deref().unwrap_or("no register"))),
    ]);
    let holds = result.is_some_and(|result| word.condition.holds(result, c));
    panel.row([
        boxed(uses.condition, format!("R {:?} C", word.condition).replace("R Always C", "compare")),
        part(uses.condition, "◄─ C "),
        shown(Some(c), uses.condition),
    ]);
    panel.row([
        part(true, "   │ "),
        part(
            uses.condition,
            if !uses.condition {
                ""
            } else if holds {
                "yes"
            } else {
                "no"
            },
        ),
    ]);
    let action = match word.sequence {
        Sequence::Jump | Sequence::Call | Sequence::Unwind if holds => {
            format!("{:?} {:04X}", word.sequence, word.target)
        }
        other if holds && other != Sequence::Next => format!("{other:?}"),
        _ => "the next word".into(),
    };
    panel.row([boxed(holds && word.sequence != Sequence::Next, format!("sequencer: {action}"))]);
    panel
}
