//! Reads items, `nlist` entries and frames.

use crate::machines::interface::{Board, MachineResult, View};
use crate::machines::shared::compiled::{Frame, Meaning};
use crate::machines::shared::values;
use crate::workspace::Array;

const TYPES: [&str; 11] = ["DA", "CH", "LV", "IN", "EL", "QD", "QQ", "LB", "NF", "MF", "DF"];

/// What `items.mc` calls a type or a use.
pub fn type_name(view: View, code: i64) -> &'static str {
    TYPES.into_iter().find(|name| view.constant(name) == Ok(code)).unwrap_or("--")
}

/// The address of a name's entry.
pub fn entry(view: View, name: usize) -> MachineResult<i64> {
    Ok(view.constant("NLIST")? + name as i64 * view.constant("Nlist")?)
}

pub fn array(board: &Board, item: i64, most: usize) -> MachineResult<Array> {
    let view = board.view();
    let (kind, data, dimensions) =
        (view.field(item, "Item.type")?, view.field(item, "Item.datap")?, item + view.constant("Item.dim")?);
    let shape = (0..view.field(item, "Item.rank")?).map(|axis| Ok(view.cell(dimensions + 4 * axis, 4)? as usize));
    let bytes = (view.field(item, "Item.size")? as usize).min(most) as i64 * values::element_bytes(view, kind)?;
    Ok(Array {
        shape: shape.collect::<MachineResult<_>>()?,
        elements: values::elements(board, kind, view.bytes(data, data + bytes)?)?,
        of_characters: kind == view.constant("CH")?,
    })
}

/// Code that has been started, and has not returned.
pub struct Activation {
    pub frame: Frame,
    /// What `fp` is while it runs.
    pub base: i64,
}

/// Latest first.
pub fn activations(view: View, most: usize) -> MachineResult<Vec<Activation>> {
    let (mut code, mut pc, mut base) = (view.register("code")?, view.register("pc")?, view.register("fp")?);
    let (bottom, mut activations) = (view.register("stak")?, Vec::new());
    while code != 0 && base > bottom && activations.len() < most {
        activations.push(Activation { frame: Frame { key: code, offset: pc.wrapping_sub(code) as usize }, base });
        (code, pc) = (view.field(base, "Frame.old_code")?, view.field(base, "Frame.old_pc")?);
        match view.field(base, "Frame.link")? {
            0 => break,
            link => base -= link,
        }
    }
    Ok(activations)
}

pub fn meaning(view: View, name: usize) -> MachineResult<Meaning> {
    let entry = entry(view, name)?;
    Ok(match type_name(view, view.field(entry, "Nlist.use")?) {
        "DA" | "CH" => Meaning::Variable(view.field(entry, "Nlist.itemp")?),
        "LB" => Meaning::Label(view.field(entry, "Nlist.label")?),
        "NF" | "MF" | "DF" => Meaning::Function(view.field(entry, "Nlist.label")?),
        _ => Meaning::Nothing,
    })
}

/// `env` has all but the random link.
pub fn settings(view: View) -> MachineResult<[i64; 5]> {
    let ([.., link], env) = (values::settings(view)?, view.constant("ENV")?);
    let [origin, fuzz, digits, width] =
        ["Env.iorg", "Env.fuzz", "Env.digits_shown", "Env.width"].map(|name| view.field(env, name));
    Ok([origin?, fuzz?, digits?, width?, link])
}
