⍝ Inverts a matrix by elimination, with the array operations of Abrams's REC (thesis, section V.F).
⍝ Each pass swaps the pivot row to the top, and then rotates the whole matrix.
∇Z←REC M;SIZE;LEFT;ORDER;COLUMN;BEST
LEFT←SIZE←(⍴M)[1]
ORDER←⍳SIZE
M←((SIZE⍴1),0)\M
PASS:M[;SIZE+1]←1=⍳SIZE
COLUMN←|M[⍳LEFT;1]
BEST←COLUMN⍳⌈/COLUMN
ORDER[1,BEST]←ORDER[BEST,1]
M[1,BEST;⍳SIZE]←M[BEST,1;⍳SIZE]
→(1E¯30>|M[1;1]÷⌈/|,M)/0
M[1;]←M[1;]÷M[1;1]
M←M-((1≠⍳SIZE)×M[;1])∘.×M[1;]
M←1⌽[1]1⌽M
ORDER←1⌽ORDER
LEFT←LEFT-1
→(LEFT>0)/PASS
Z←M[;ORDER⍳⍳SIZE]
∇
8 3⍕REC 3 3⍴1 2 3 0 1 4 5 6 0
