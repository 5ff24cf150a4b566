//! Reads items, `nlist` entries and frames.

use crate::array::Array;
use crate::compiled::Frame;
use crate::driver::Link;
use crate::ports;
use crate::symbols::{Reading, View};

const TYPES: [&str; 11] = ["DA", "CH", "LV", "IN", "EL", "QD", "QQ", "LB", "NF", "MF", "DF"];

/// What `items.mc` calls a type or a use.
pub fn type_name(view: View, code: i64) -> &'static str {
    TYPES.into_iter().find(|name| view.constant(name) == Ok(code)).unwrap_or("--")
}

/// The address of a name's entry.
pub fn entry(view: View, name: usize) -> Reading<i64> {
    Ok(view.constant("NLIST")? + name as i64 * view.constant("Nlist")?)
}

pub fn array(link: &Link, item: i64, most: usize) -> Reading<Array> {
    let view = link.view();
    let (kind, data, dimensions) =
        (view.field(item, "Item.type")?, view.field(item, "Item.datap")?, item + view.constant("Item.dim")?);
    let shape = (0..view.field(item, "Item.rank")?).map(|axis| Ok(view.cell(dimensions + 4 * axis, 4)? as usize));
    let bytes = (view.field(item, "Item.size")? as usize).min(most) as i64 * ports::element_bytes(view, kind)?;
    Ok(Array {
        shape: shape.collect::<Reading<_>>()?,
        elements: ports::elements(link, kind, view.bytes(data, data + bytes)?)?,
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
pub fn activations(view: View, most: usize) -> Reading<Vec<Activation>> {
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
