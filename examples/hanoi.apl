⍝ The towers of Hanoi. PEGS names where the discs are, where they go, and the spare.
∇N HANOI PEGS
→(N=0)/0
(N-1) HANOI PEGS[1 3 2]
'MOVE DISC ',(⍕N),' FROM ',PEGS[1],' TO ',PEGS[2]
(N-1) HANOI PEGS[3 2 1]
∇
3 HANOI 'ACB'
