// The CRMS APL processor, after P. McJones, "CRMS APL Processor Reference Manual" (1973).
//
// This is its life as a device of the SIMPLE processor (section 5): idle, or running a program.

// Only the SIMPLE processor's compiler reads lib/declarations.
import control, decode, genscalar, lib/declarations, state, storage, traps

/// A byte arrives on the first whenever FF_SA is set, so that an idle processor spends no cycles.
/// A byte sent on the second sets FF_AS.
pub enum { FF_SA_PORT, FF_AS_PORT }

pub enum { WHOOPS = 1, STOPPED, TRAPPED }

/// Whether the registers hold a program's state, which has to be put back in its data segment.
pub register is_loaded

routine main() {
    loop { await_command() }
}

/// The idle state. After a start it does not return: the run ends in the handler.
routine await_command() {
    let _ = port[FF_SA_PORT]
    if MAILBOX.ff_sa == 0 { return }
    MAILBOX.ff_sa = 0
    if MAILBOX.is_start {
        load_state()
        run()
    }
    issue(STOPPED)
}

routine issue(status) {
    MAILBOX.status = status
    port[FF_AS_PORT] = 1
}

routine load_state() {
    data, data_words = MAILBOX.data_segment.base * WORD, min(MAILBOX.data_segment.length, 0x1_0000)
    last_cell = data + (data_words - 1) * WORD
    bottom = data + data.sbase * WORD
    frame, top = bottom + data.lbase * WORD, bottom + data.ltop * WORD
    if top > last_cell or frame >= top { raise BAD_STACK_ADDRESS }
    function_block, segment_end = locate(frame.function)
    pc = function_block + frame.pctr
    traces_calls, traces_returns = data.fcnctrc, data.fcnrtrc
    is_loaded = 1
}

handler(trap) {
    if unfinished != 0 { unmake(address_of(unfinished), rover_before) }
    if is_loaded {
        data.lbase, data.ltop = (frame - bottom) >> 2, (top - bottom) >> 2
        frame.pctr = pc - function_block
    }
    unfinished, is_loaded = 0, 0
    if trap != COMMANDED {
        data.trap_code = trap
        issue(TRAPPED)
    } else {
        MAILBOX.ff_sa = 0
        // WHOOPS, the answer to a start, is one less.
        issue(STOPPED - MAILBOX.is_start)
    }
    loop { await_command() }
}
