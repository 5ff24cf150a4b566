const HIDDEN = 1
pub const SHOWN = 2
