⍝ The functions that see an array as a list of rows.

∇Z←TALLY X
Z←FIRST SHAPE X
∇

∇Z←TABLE X
Z←((≢X),0 STRIDE SHAPE X)⍴X
∇

∇Z←A CATENATE_FIRST[K] B
→(K≢CONVERT 1)/WRITTEN
K←⎕IO
WRITTEN:Z←A JOIN[K] B
∇
