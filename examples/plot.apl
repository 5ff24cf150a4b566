⍝ A damped wave, plotted by comparing each height with each row.
∇Z←ROWS PLOT Y;HEIGHTS
HEIGHTS←⌊0.5+(ROWS-1)×(Y-⌊/Y)÷(⌈/Y)-⌊/Y
Z←' *'[1+(ROWS-⍳ROWS)∘.=HEIGHTS]
∇
X←(⍳60)÷4
'|',11 PLOT (1○X)×*-X÷8
