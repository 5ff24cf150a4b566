//! Reads the table of `lib/declarations.mc` out of a ROM.

use aplm_microcode::Image;
use aplm_translator::syntax::Declarations;

use super::interface::constant;

const MISSHAPEN: &str = "each row of `DECLARATIONS` is a string, a valence and a string";

/// `None` for a ROM that has no such table.
pub fn read(image: &Image) -> Result<Option<Declarations>, String> {
    let (Some(table), Ok(first_code)) = (image.table("DECLARATIONS"), constant(image, "FIRST_DECLARED")) else {
        return Ok(None);
    };
    let row = |cells: &[i64]| match *cells {
        [spelling, valence @ 0..32, routine] => Some((string(image, spelling)?, valence, string(image, routine)?)),
        _ => None,
    };
    let numbered = |(number, cells)| row(cells).ok_or_else(|| format!("{MISSHAPEN}, but row {number} is not"));
    let rows = (1..).zip(table.chunks(3)).map(numbered).collect::<Result<_, _>>()?;
    Declarations::new(rows, first_code).map(Some)
}

/// A ROM that has no character set keeps code points.
fn string(image: &Image, address: i64) -> Option<String> {
    let (&length, rest) = image.constants().get(usize::try_from(address).ok()?..)?.split_first()?;
    let character = |&code: &i64| {
        let point = match image.table("CHARACTERS") {
            Some(points) => *points.get(usize::try_from(code).ok()?)?,
            None => code,
        };
        char::from_u32(point.try_into().ok()?).filter(|character| !character.is_control())
    };
    rest.get(..usize::try_from(length).ok().filter(|&length| length > 0)?)?.iter().map(character).collect()
}
