⍝ ⎕A, ⎕PR, and ⎕FI and ⎕VI, which read numbers from text.

∇Z←CAPITALS
Z←'ABCDEFGHIJKLMNOPQRSTUVWXYZ'
∇

⍝ PR is 0 until it is set, 1 for no character, and otherwise 2 more than a character's code.
∇Z←GET_PR
Z←(PR≠1)⍴' '
→(PR<2)/0
Z←,CONVERT PR-2
∇

∇Z←SET_PR X
X←AS_TEXT Z←X
LENGTH_ERROR_IF 1<COUNT X
→(0=COUNT X)/NONE
PR←2+CONVERT FIRST X ⋄ →0
NONE:PR←1
∇

⍝ For a function that makes ⎕PR local, and must be able to leave it unset again.
∇Z←SAVE_PR
Z←PR
∇

∇Z←RESTORE_PR X
Z←PR←X
∇

∇Z←AS_TEXT X
Z←AS_LIST X
DOMAIN_ERROR_IF ANY IS_NUMBER Z
∇

∇Z←NUMBERS_IN X
Z←1 READ_FIELDS AS_TEXT X
∇

∇Z←VALIDITY X
Z←0 READ_FIELDS AS_TEXT X
∇

⍝ Fields are parted by blanks and controls. EDGES has the start and the end of each.
∇Z←WANTS_NUMBERS READ_FIELDS X;GAPS;EDGES;I;START;NUMBER
Z←⍳I←0
→(0=COUNT X)/0
GAPS←32≥⎕UCS X
EDGES←((1,GAPS)≠GAPS,1) MARKED IOTA 1+COUNT X
Z←((COUNT EDGES)÷2)⍴0
NEXT:→(I=COUNT Z)/0
START←EDGES AT 2×I
NUMBER←READ_FIELD X GATHER START+IOTA (EDGES AT 1+2×I)-START
Z[I+⎕IO]←(0,NUMBER) AT COUNT NUMBER
→WANTS_NUMBERS/DONE
Z[I+⎕IO]←COUNT NUMBER
DONE:I←I+1 ⋄ →NEXT
∇

⍝ The number that X spells, or none. It is compiled only once it is known to be a literal.
⍝ The classes and the states are those of lib/text.mc.
∇Z←READ_FIELD X;CLASSES;NEXT_STATE;STATE;I
CLASSES←1 1 1 1 1 1 1 1 1 1 2 2 2 3 4 4 0 GATHER ('0123456789¯-+.Ee'⍳X)-⎕IO
NEXT_STATE←0 0 0 0 0  0 6 2 3 0  0 6 0 3 0  0 7 0 0 0  0 8 5 0 0  0 8 0 0 0  0 6 0 7 4  0 7 0 0 4  0 8 0 0 0
Z←⍳I←0 ⋄ STATE←1
NEXT:STATE←NEXT_STATE AT (5×STATE)+CLASSES AT I
→((X AT I)≠'-')/SPELLED
X[I+⎕IO]←'¯'
SPELLED:→((I←I+1)<COUNT X)/NEXT
→(STATE<6)/0
Z←'⍳0' ⎕EA (X≠'+') MARKED X
∇
