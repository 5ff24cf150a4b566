pub const SHOWN = 3
