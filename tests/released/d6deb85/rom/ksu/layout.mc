// The five sections of memory (figure 3), from the bottom up: the machine work area, the name
// table, the address table, the program work area or heap, and the stack.
//
// With fullword addresses the address table is twice as long, and the name table follows it.

import lib/cells, lib/storage, lib/work_area

/// The supervisor's variables (section II.1). NB is a register, since every token moves it.
pub record Work {
    fn: address   // the function being executed
    sn: address   // the statement in it, from 1
    bws: address  // how much of that had been scanned at the last call or error
}

pub const WORK = LIBRARY_END
pub const NAME_BASE = 0x2000
pub const MOST_NAMES = 0x7FF  // so that an internal name starts with X'2'
const ADDRESS_TABLE_END = NAME_BASE + (MOST_NAMES + 1) * size(address)

/// Less than this leaves no heap.
pub const LEAST_WORKSPACE = ADDRESS_TABLE_END + 0x1000

pub register name_table, name_table_end, name_table_limit

pub routine lay_out_memory(bytes) {
    if ADDRESS_BYTES == 2 {
        name_table = WORK + size(Work)
        name_table_limit = NAME_BASE
        // Two past a fullword, so that no descriptor can be at X'4000', which means "no value".
        start_storage(ADDRESS_TABLE_END + 2, bytes)
    } else {
        name_table = ADDRESS_TABLE_END
        name_table_limit = name_table + min((bytes - name_table) >> 6 << 3, 0x4_0000)
        start_storage(name_table_limit, bytes)
    }
    name_table_end = name_table
}
