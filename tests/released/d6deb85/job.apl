⍝ Something of each thing that a ROM asks of the host.
∇Z←FIB N
Z←N
→(N<2)/0
Z←(FIB N-1)+FIB N-2
∇
FIB 10
M←2 3⍴0.5×⍳6
M+.×⍉M
⍎'+/⍳4'
⎕CR 'FIB'
⎕FX 2 9⍴'Z←TWICE XZ←2×X    '
TWICE 21
⎕NC 'M'
⍴⎕TS
1+⎕
⌽⍞
X←'ONE' ⎕WRITE 'T.txt'
X←'TWO' ⎕APPEND 'T.txt'
⍴⎕READ 'T.txt'
)FNS
)SAVE KEPT
)CLEAR
)LOAD KEPT
M
)ERASE M
)VARS
)COPY SAVED
AREA 2
NAMES
1 2+3 4 5
'GOING ON'
