⍝ The scalar functions that are not instructions.

⍝ A F B, for the function with the number F.
∇Z←A APPLY[F] B
→F+2
Z←A+B ⋄ →0
Z←A-B ⋄ →0
Z←A×B ⋄ →0
Z←A÷B ⋄ →0
Z←A⌈B ⋄ →0
Z←A⌊B ⋄ →0
Z←A|B ⋄ →0
Z←A*B ⋄ →0
Z←A⍟B ⋄ →0
Z←A○B ⋄ →0
Z←A!B ⋄ →0
Z←A<B ⋄ →0
Z←A≤B ⋄ →0
Z←A=B ⋄ →0
Z←A≥B ⋄ →0
Z←A>B ⋄ →0
Z←A≠B ⋄ →0
Z←A∧B ⋄ →0
Z←A∨B ⋄ →0
Z←A⍲B ⋄ →0
Z←A⍱B ⋄ →0
⍝ These take only scalars. Those of one argument have no use for A.
Z←A SCALAR_POWER B ⋄ →0
Z←A SCALAR_LOGARITHM B ⋄ →0
Z←A SCALAR_CIRCLE B ⋄ →0
Z←A SCALAR_BINOMIAL B ⋄ →0
Z←EXP B ⋄ →0
Z←LN B ⋄ →0
Z←SCALAR_FACTORIAL B ⋄ →0
Z←⎕IO+DRAW B ⋄ →0
Z←A SCALAR_RESIDUE B
∇

⍝ The same, one element at a time. An instruction is left to find the result's shape.
∇Z←A EACH[F] B;SIZE;I;END
SIZE←⍴Z←(IS_NUMBER A)∧IS_NUMBER B
Z←,Z
A←(⍴Z)⍴A ⋄ B←(⍴Z)⍴B ⋄ I←⎕IO ⋄ END←I+FIRST ⍴Z
NEXT:→(I=END)/DONE
Z[I]←A[I] APPLY[F] B[I] ⋄ I←I+1 ⋄ →NEXT
DONE:Z←SIZE⍴Z
∇

∇Z←A POWER B
Z←(+A) EACH[22] +B
∇

∇Z←A LOGARITHM B
Z←(+A) EACH[23] +B
∇

∇Z←A CIRCLE B
Z←(+A) EACH[24] +B
∇

∇Z←A BINOMIAL B
Z←(+A) EACH[25] +B
∇

∇Z←EXPONENTIAL B
Z←0 EACH[26] +B
∇

∇Z←NATURAL_LOG B
Z←0 EACH[27] +B
∇

∇Z←FACTORIAL B
Z←0 EACH[28] +B
∇

∇Z←ROLL B
Z←0 EACH[29] INTEGERS B
∇

∇Z←SIGNUM B
Z←(0<B)-B<0
∇

∇Z←A MAXIMUM B;LESS
Z←(A×~LESS)+B×LESS←A<B
∇

∇Z←A MINIMUM B;LESS
Z←(A×LESS)+B×~LESS←A<B
∇

∇Z←A RESIDUE B
Z←B-A×⌊B÷A+A=0
→((Z<0)∨(A≤Z)∨4194303<|B)/DOUBTFUL
→0
DOUBTFUL:Z←A CAREFUL_RESIDUE B
∇

⍝ A result that rounding has put outside the range from 0 up to A is dropped.
∇Z←A CAREFUL_RESIDUE B;DIVISOR
Z←A×⌊B÷DIVISOR←A+A=0
→(8388607<|Z)/LARGE
Z←B-Z
Z←Z×(A=0)∨0=⌊Z÷DIVISOR ⋄ →0
LARGE:Z←A EACH[30] B
∇

⍝ For when the multiple of A has too many bits. Each subtraction of this long division is exact.
∇Z←A SCALAR_RESIDUE B;STEP
Z←B
→(A=0)/0
Z←|B ⋄ STEP←|A
DOUBLE:→(STEP>Z÷2)/SUBTRACT
STEP←2×STEP ⋄ →DOUBLE
SUBTRACT:Z←Z-STEP×STEP≤Z
→((|A)≤STEP←STEP÷2)/SUBTRACT
Z←(×A)×|Z-(|A)×(Z≠0)∧(A<0)≠B<0
Z←Z×Z≠A
∇

⍝ A number from 0 up to N. The generator is Lehmer's, modulo 8388593, by Schrage's method.
∇Z←DRAW N;HIGH
DOMAIN_ERROR_IF N<1
→(RL≤8388592)/STEP
RL←1+8388592|RL-1
STEP:HIGH←⌊RL÷2985
RL←(2810×RL-2985×HIGH)-743×HIGH
RL←RL+8388593×RL<0
Z←(N-1)⌊⌊N×RL÷8388593
∇

∇Z←A DEAL B;PACK;I;J
A←INTEGERS ONLY A ⋄ B←INTEGERS ONLY B
DOMAIN_ERROR_IF (A<0)∨A>B
Z←⍳0
→(B>4×A)/FEW
PACK←⍳B ⋄ Z←A⍴0 ⋄ I←⎕IO
NEXT:→(I=A+⎕IO)/0
J←I+DRAW B-I-⎕IO
Z[I]←PACK[J] ⋄ PACK[J]←PACK[I] ⋄ I←I+1 ⋄ →NEXT
FEW:→(A=⍴Z)/0
J←⎕IO+DRAW B
→(ANY J=Z)/FEW
Z←Z,J ⋄ →FEW
∇
