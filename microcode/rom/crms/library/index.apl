⍝ Indexing with subscripts that are arrays, or are elided. The compiler calls START_INDEXING,
⍝ then SUBSCRIPT for each, then SELECTED or STORE_SELECTED. No other code runs in between.

∇SUBSCRIPTS START_INDEXING X
→(SUBSCRIPTS=RANK X)/AGREE
FAIL 'RANK ERROR: an array takes one subscript for each axis'
AGREE:SOURCE←X ⋄ OFFSETS←AXIS←0
∇

∇SUBSCRIPT I;N
N←(⍴SOURCE) AT AXIS ⋄ AXIS←AXIS+1
$ TEST_DEFINED I ⋄ GO_TRUE GIVEN
I←⍳N
GIVEN:I←(INTEGERS I)-⎕IO
→(ANY (I<0)∨I≥N)/OUTSIDE
OFFSETS←(OFFSETS×N)∘.+I ⋄ →0
OUTSIDE:FAIL 'INDEX ERROR: a subscript is outside the array'
∇

∇Z←SELECTED
Z←SOURCE GATHER OFFSETS
SOURCE←OFFSETS←0
∇

⍝ The shapes must agree, apart from axes of length 1.
∇Z←→TARGET STORE_SELECTED X;S;T;V
Z←X ⋄ S←⍴OFFSETS ⋄ T←⍴X
→(1=COUNT X)/STORE
→((⍴S)=⍴T)/SAME_RANK
S←(S≠1)/S ⋄ T←(T≠1)/T
RANK_ERROR_IF (⍴S)≠⍴T
RANK_ERROR_IF ANY S≠T
SAME_RANK:S←(S≠1)/S ⋄ T←(T≠1)/T
LENGTH_ERROR_IF (⍴S)≠⍴T
LENGTH_ERROR_IF ANY S≠T
STORE:V←,SOURCE
V SCATTER[OFFSETS] X
TARGET←(⍴SOURCE)⍴V
SOURCE←OFFSETS←0
∇
