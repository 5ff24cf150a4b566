⍝ The functions that only pass values on.

∇Z←ZILDE
Z←⍳0
∇

∇Z←UNCHANGED X
Z←X
∇

∇Z←A LEFT_ARGUMENT B
Z←A
∇

∇Z←A RIGHT_ARGUMENT B
Z←B
∇

⍝ No instruction copies an operand, or reaches the third. The code for ⍨ uses these two.
∇Z←HOLD X
HOLDING←Z←X
∇

∇Z←HELD
Z←HOLDING ⋄ HOLDING←0
∇
