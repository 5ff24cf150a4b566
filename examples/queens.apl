⍝ Every way to place N queens, found a row at a time for all boards at once.
∇B←QUEENS N;K;TRY;GAP;SAFE
B←1 0⍴0
ROW:K←1↑⍴B
TRY←(K×N)⍴⍳N
B←N⌿B
GAP←|B-⍉(⌽⍴B)⍴TRY
SAFE←∧/(GAP≠0)∧GAP≠(⍴B)⍴⌽⍳1↓⍴B
B←SAFE⌿B,TRY
→(N>1↓⍴B)/ROW
∇
B←QUEENS 6
(⍕1↑⍴B),' SOLUTIONS; THE FIRST IS'
(12⍴1 0)\'.Q'[1+B[1;]∘.=⍳6]
