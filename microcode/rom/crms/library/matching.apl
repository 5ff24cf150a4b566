⍝ Depth, match and find.

∇Z←DEPTH X
Z←0<RANK X
∇

⍝ Empty arrays differ if only one is of characters.
∇Z←A MATCH B
Z←0
→((RANK A)≠RANK B)/0
→(ANY (⍴A)≠⍴B)/0
Z←((FIRST A)=FIRST B)∧~ANY A≠B
∇

∇Z←A NOT_MATCH B
Z←~A≡B
∇

⍝ Each place where PATTERN would fit is tried until an element differs.
∇Z←PATTERN FIND X;S;T;CORNERS;DISTANCES;I;J;END;CORNER
Z←(S←⍴X)⍴0
→((0=COUNT X)∨(RANK PATTERN)>RANK X)/0
T←(((RANK X)-RANK PATTERN)⍴1),⍴PATTERN
→(ANY T>S)/0
CORNERS←⎕IO+(S⌊1+S-T) BOX_WITHIN S ⋄ DISTANCES←T BOX_WITHIN S
Z←,Z ⋄ X←,X ⋄ PATTERN←,PATTERN ⋄ I←⎕IO+≢CORNERS ⋄ END←⎕IO+≢PATTERN
NEXT:→(⎕IO>I←I-1)/DONE
CORNER←CORNERS[I] ⋄ J←⎕IO-1
TRY:→(END=J←J+1)/FOUND
→(PATTERN[J]=X[CORNER+DISTANCES[J]])/TRY
→NEXT
FOUND:Z[CORNER]←1 ⋄ →NEXT
DONE:Z←S⍴Z
∇

⍝ The positions, in an array of shape S, of a box of shape T in its first corner.
∇Z←T BOX_WITHIN S;K
Z←,K←0
NEXT:→(K=⍴S)/0
Z←,(Z×S AT K)∘.+IOTA T AT K ⋄ K←K+1 ⋄ →NEXT
∇
