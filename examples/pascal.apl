⍝ Pascal's triangle, and the pattern of its odd numbers.
∇Z←PASCAL N
Z←⍉(0,⍳N)∘.!0,⍳N
∇
PASCAL 7
''
(-⌽¯1+⍳16)⌽(32⍴1 0)\' ∆'[1+2|PASCAL 15]
