⍝ Inverts a matrix by elimination, with the array operations of Abrams's REC1 (thesis, section V.F).
⍝ The rows stay where they are, and a vector keeps their order, so the matrix is changed in place.
∇Z←REC1 M;SIZE;DONE;ROWS;COLUMN;BEST;PIVOT;FACTORS
ROWS←⍳SIZE←(⍴M)[1]
DONE←0
M←(0,SIZE⍴1)\M
PASS:COLUMN←|M[(-DONE)↓ROWS;DONE+2]
BEST←COLUMN⍳⌈/COLUMN
ROWS[1,BEST]←ROWS[BEST,1]
M[;DONE+1]←ROWS[1]=⍳SIZE
→(1E¯30>|M[ROWS[1];DONE+2]÷⌈/|,M)/0
PIVOT←M[ROWS[1];]←M[ROWS[1];]÷M[ROWS[1];DONE+2]
FACTORS←M[;DONE+2]
M[1↓ROWS;]←M[1↓ROWS;]-FACTORS[1↓ROWS]∘.×PIVOT
ROWS←1⌽ROWS
DONE←DONE+1
→(DONE<SIZE)/PASS
Z←M[ROWS;ROWS⍳⍳SIZE]
∇
8 3⍕REC1 3 3⍴1 2 3 0 1 4 5 6 0
