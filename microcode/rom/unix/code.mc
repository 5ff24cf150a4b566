// Compiled code (section 1.1). It is the data of an item, which a function's name keeps.

import arrays, lib/cells, lib/compiled, lib/temporaries, nlist

/// The one-byte operators, with their operands. A name is the two-byte address of its entry;
/// a count or an offset in the code is as wide as an address.
pub enum {
    NAME = 1  // name: push the variable, as an LV
    CONST     // eight bytes: push the number
    ELID      // push a subscript that has been left out
    CONSTS    // count, then eight bytes each: push the vector
    CHAR      // one byte: push the character
    QUOT      // count, then a byte each: push the characters
    SYSV      // byte: push the system variable
    RVAL      // take an LV's value now, since the variable may change before it is used
    ASGN      // name: assign the top word, which becomes an LV
    STORE     // name: assign the top word, and end the statement
    ASYS      // byte: assign the system variable
    INDEX     // count: subscript the top word by those below it
    AINDEX    // name, count: assign the word below the subscripts to those elements
    MONAX     // primitive: apply it to an axis and a right argument
    DYAX      // primitive: apply it to a left argument, an axis and a right argument
    FOLD      // primitive, slash: reduce or scan
    FOLDAX    // primitive, slash: the same, with an axis
    PROD      // primitive, primitive: inner or outer product
    CALL0, CALL1, CALL2  // name: call the function
    XEQ       // ⍎ as a whole statement
    PRINT     // display the top word
    HPRINT    // count: display the top words side by side
    EOL       // end the statement, and free what it has left
    BRAN      // branch to the line on top
    GOTO      // offset: →LABEL
    IF        // offset: →(top word)/LABEL
    QUIT      // a bare →
    FAIL      // a mistake that the compiler found
    RETURN    // the end of a function
    DONE      // the end of a line of the job, or of the text of XEQ
    YIELD     // the end of text that leaves a value
    DECL      // code, axes: apply a row of lib/declarations; `axes` is 1 if it has an axis
    WINDOW    // primitive, slash, axes: n-wise reduction
    SWAP      // axes: for A f⍨B, exchange the arguments
    DUP       // axes: for f⍨B, push the right argument again
    TRY       // ⎕EA: evaluate the top word. The ⍎ that follows is for the word under it, if that fails
    TRACE     // a Watch: trace the statement, if its line is listed
    STOP      // a Watch: stop, if this line is listed
    RENEW     // a trace or stop vector has been assigned, so code without a Watch may be out of date
}

/// A primitive with no axis is one of these plus its number in lib/functions.
pub enum { DYADIC = 0x40, MONADIC = 0x80 }

pub const WITH_BYTE = 2
pub const WITH_NAME = 1 + size(half)
pub const WITH_COUNT = 1 + size(address)

pub enum { FOR_FUNCTION, FOR_LINE, FOR_TEXT }

/// The operators come after the header and its three lists. A name that is absent is 0.
pub record Header {
    checked: word        // the epoch at which the code was last known to be right
    purpose: byte
    local_settings: byte // a bit for each
    names_known: half    // to the compiler
    own_name: half
    result_name: half
    left_name: half
    right_name: half
    frame_bytes: address // what a call puts on the stack
    labels: address      // the offset of the labels, where the locals end
    line_table: address  // of the offset of each line, where the labels end; line 0 is the last operator
    last_line: address
    body: address        // of the first operator
    locals: area         // each local's name, labels included
}

pub record Label {
    label_name: half
    label_line: address
}

/// The header of the running code, and the operator that is being done.
pub register code, pc

pub inline item_of(header) = header - Item.dim - size(int)
pub inline line_offset(header, line) = address[header + header.line_table, line]

/// Takes the temporary that the host has sent, and gives a reference to it.
pub routine load_code(item) -> item {
    keep(item)
    let header = item.datap
    header.checked = epoch
    enter_names(header.names_known)
    name_code(header)
    return item
}

/// For the start of a statement, where other code can take over.
pub inline heed_epoch() {
    if code.checked != epoch { bring_up_to_date() }
}

routine bring_up_to_date() {
    epoch &= 0xFFFF_FFFF
    let new, offset = recheck(code, pc - code)
    if new == 0 {
        code.checked = epoch
        return
    }
    let old, entry = item_of(code), code.own_name
    load_code(new)
    code, pc = new.datap, new.datap + offset
    if entry != 0 and entry.itemp == old {
        retain(new)
        entry.itemp = new
        old.references -= 1
    }
    release(old)
}

/// The line that `place` is in.
pub routine line_at(header, place) -> line {
    let line = header.last_line
    while line > 1 and header + line_offset(header, line) > place { line -= 1 }
    return line
}
