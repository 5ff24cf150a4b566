// The env structure (section 1.3), which is what )SAVE writes. The library works from registers,
// so whatever sets one of them stores it here.

import lib/cells, lib/settings, lib/work_area

pub record Env {
    iorg: int
    digits_shown: int
    width: int
    fuzz: long
}

pub const ENV = LIBRARY_END

pub routine store_env() {
    ENV.iorg = index_origin
    ENV.digits_shown = print_precision
    ENV.width = print_width
    ENV.fuzz = tolerance
}
