⍝ Exact factorials, as vectors of four-digit groups.
∇Z←CARRY V;OVER
AGAIN:OVER←⌊V÷10000
Z←(∨\V≠0)/V
→(∧/OVER=0)/0
V←(OVER,0)+0,10000|V
→AGAIN
∇
∇Z←FACTORIAL N
Z←,1
NEXT:→(N=0)/DONE
Z←CARRY Z×N
N←N-1
→NEXT
DONE:Z←,⍉(4⍴10)⊤Z
Z←'0123456789'[1+(∨\Z≠0)/Z]
∇
FACTORIAL 50
