// The syntax decision table (table 5b).

import stack

pub enum {
    // The paper's actions 0 to 7.
    SCAN    // go on to the next item
    DYAD    // do a dyadic operation on the top three items
    MONAD   // backspace, and do a monadic operation
    AXIS    // give the operator on top the index in the brackets after it
    CALL2   // call a function of two arguments
    WRONG   // a syntax error
    INDEX   // evaluate a subscripted variable
    GROUP   // scan on after [, but remove ( and its )
    // The rest of the language.
    CALL1   // call a function of one argument
    CALL0   // call a function of none
    STORE   // assign
    FOLD    // backspace, and reduce or scan
    PAIR    // make f.g one operator
    CROSS   // do an inner or outer product
    GO_TO   // branch
    DONE    // finish the statement
    JOIN    // make f/ one operator
    SLIDE   // do an n-wise reduction
    SWAP    // take in the function of ⍨, or arrange its arguments
}

/// The row is the type of the item next to the top, and the column is the type of the top.
/// The first seven rows and columns are the paper's.
pub table DECISIONS[(COMMUTING + 1) * TYPES] = [
//  null  op     var    fn 2   ) ]    ( [    ;      ←      /      .      f.g    fn 1   fn 0   name←  →      end
    SCAN, WRONG, SCAN,  WRONG, SCAN,  WRONG, WRONG, WRONG, WRONG, WRONG, WRONG, WRONG, CALL0, WRONG, GO_TO, DONE,   // null
    SCAN, MONAD, DYAD,  MONAD, SCAN,  MONAD, MONAD, MONAD, MONAD, SCAN,  WRONG, MONAD, CALL0, WRONG, MONAD, MONAD,  // op
    SCAN, SCAN,  WRONG, SCAN,  SCAN,  GROUP, SCAN,  SCAN,  SCAN,  WRONG, WRONG, CALL1, WRONG, WRONG, GO_TO, DONE,   // var
    SCAN, WRONG, CALL2, WRONG, SCAN,  WRONG, WRONG, WRONG, WRONG, WRONG, WRONG, WRONG, CALL0, WRONG, WRONG, WRONG,  // fn 2
    SCAN, WRONG, SCAN,  WRONG, SCAN,  WRONG, SCAN,  WRONG, WRONG, WRONG, WRONG, WRONG, CALL0, WRONG, WRONG, WRONG,  // ) ]
    SCAN, AXIS,  INDEX, WRONG, SCAN,  WRONG, WRONG, WRONG, AXIS,  WRONG, WRONG, WRONG, CALL0, WRONG, WRONG, WRONG,  // ( [
    SCAN, WRONG, SCAN,  WRONG, SCAN,  SCAN,  SCAN,  WRONG, WRONG, WRONG, WRONG, WRONG, CALL0, WRONG, WRONG, WRONG,  // ;
    SCAN, WRONG, WRONG, WRONG, SCAN,  WRONG, WRONG, WRONG, WRONG, WRONG, WRONG, WRONG, WRONG, STORE, WRONG, WRONG,  // ←
    SCAN, JOIN,  DYAD,  WRONG, SCAN,  WRONG, WRONG, WRONG, WRONG, WRONG, WRONG, WRONG, CALL0, WRONG, WRONG, WRONG,  // /
    SCAN, PAIR,  WRONG, WRONG, WRONG, WRONG, WRONG, WRONG, WRONG, WRONG, WRONG, WRONG, WRONG, WRONG, WRONG, WRONG,  // .
    SCAN, WRONG, CROSS, WRONG, SCAN,  WRONG, WRONG, WRONG, WRONG, WRONG, WRONG, WRONG, CALL0, WRONG, WRONG, WRONG,  // f.g
    REDUCTION * TYPES:
    SCAN, FOLD,  SLIDE, FOLD,  SCAN,  FOLD,  FOLD,  FOLD,  FOLD,  FOLD,  WRONG, FOLD,  CALL0, WRONG, FOLD,  FOLD,   // f/
    SCAN, SWAP,  SWAP,  SWAP,  SCAN,  SWAP,  SWAP,  SWAP,  SWAP,  SWAP,  WRONG, SWAP,  CALL0, WRONG, SWAP,  SWAP,   // ⍨
]

pub inline decision(next_to_top, top) = DECISIONS[top + next_to_top * TYPES]

test "the printed entries of table 5b are kept" {
    // A hexadecimal digit for each entry. The printed 8 is action 6.
    assert printed_row(0) == 0x0505055
    assert printed_row(1) == 0x0212022
    assert printed_row(2) == 0x0050070
    assert printed_row(3) == 0x0545055
    assert printed_row(4) == 0x0505050
    assert printed_row(5) == 0x0365055
    assert printed_row(6) == 0x0505000
}

routine printed_row(next_to_top) -> digits {
    let digits = 0
    for top in NULL..SEMICOLON + 1 { digits = digits * 16 + decision(next_to_top, top) }
    return digits
}
