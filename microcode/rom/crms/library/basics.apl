⍝ What the rest of the library is made of.
⍝ The library runs in the user's index origin. Its own positions and axes count from 0.

∇Z←IS_NUMBER X
$ FETCH X ⋄ TEST_NUMBER ⋄ ASSIGN_NORESULT Z
∇

⍝ Characters to their codes, or codes to characters.
∇Z←CONVERT X
$ FETCH X ⋄ CONVERT ⋄ ASSIGN_NORESULT Z
∇

∇Z←FIRST X
Z←(⍳0)⍴X
∇

∇Z←RANK X
Z←(⍳0)⍴⍴⍴X
∇

∇Z←COUNT X
Z←PRODUCT ⍴X
∇

∇Z←IOTA N
Z←(⍳N)-⎕IO
∇

⍝ The shape, with a scalar seen as a vector.
∇Z←SHAPE X
Z←⍴X
→(0<⍴Z)/0
Z←,1
∇

∇Z←V AT I
Z←V[I+⎕IO]
∇

∇Z←PRODUCT V;I;END
Z←1 ⋄ I←⎕IO ⋄ END←I+(⍳0)⍴⍴V
NEXT:→(I=END)/0
Z←Z×V[I] ⋄ I←I+1 ⋄ →NEXT
∇

∇Z←ANY X;I;END
X←,X ⋄ I←⎕IO ⋄ END←I+(⍳0)⍴⍴X
NEXT:Z←I<END
→(~Z)/0
→(X[I])/0
I←I+1 ⋄ →NEXT
∇

⍝ What take and expand pad X with.
∇Z←FILLER X
Z←0
→(IS_NUMBER FIRST X)/0
Z←' '
∇

⍝ The elements of X's ravel at the positions I, in the shape of I.
∇Z←X GATHER I;SIZE;J;END
SIZE←⍴I ⋄ X←,X ⋄ I←⎕IO+,I ⋄ Z←(⍴I)⍴X
J←⎕IO ⋄ END←J+(⍳0)⍴⍴I
NEXT:→(J=END)/DONE
Z[J]←X[I[J]] ⋄ J←J+1 ⋄ →NEXT
DONE:Z←SIZE⍴Z
∇

⍝ Puts the elements of X at the positions I of the vector Z.
∇→Z SCATTER[I] X;J;END
I←⎕IO+,I ⋄ X←(⍴I)⍴X ⋄ J←⎕IO ⋄ END←J+(⍳0)⍴⍴I
NEXT:→(J=END)/0
Z[I[J]]←X[J] ⋄ J←J+1 ⋄ →NEXT
∇

⍝ Copies N elements of the vector X into the vector Z.
∇→Z COPY[TO;FROM;N] X
TO←TO+⎕IO ⋄ FROM←FROM+⎕IO ⋄ N←TO+N
NEXT:→(TO=N)/0
Z[TO]←X[FROM] ⋄ TO←TO+1 ⋄ FROM←FROM+1 ⋄ →NEXT
∇

∇Z←N BEFORE V
Z←N⍴V
∇

∇Z←N AFTER V
Z←V GATHER N+IOTA (⍴V)-N
∇

∇Z←K WITHOUT V
Z←(K BEFORE V),(K+1) AFTER V
∇

∇Z←K REPLACE[N] V
Z←(K BEFORE V),N,(K+1) AFTER V
∇

⍝ How many elements lie between neighbours along axis K of the shape S.
∇Z←K STRIDE S
Z←PRODUCT (K+1) AFTER S
∇

⍝ The axis that K names. If none was written, K is the character 0 for first or 1 for last.
∇Z←K AXIS_OF X;LAST
LAST←(RANK X)-0<RANK X
AXIS_ERROR_IF (1≠COUNT K)∨1<RANK K
→(IS_NUMBER K)/WRITTEN
AXIS_ERROR_IF 1<CONVERT K
Z←LAST×CONVERT FIRST K ⋄ →0
WRITTEN:Z←(FIRST K)-⎕IO
AXIS_ERROR_IF (Z≠⌊Z)∨(Z<0)∨Z>LAST
Z←⌊Z
∇

∇Z←INTEGERS X
Z←⌊X
→(~ANY Z≠X)/0
FAIL 'DOMAIN ERROR: a whole number is needed'
∇

∇Z←INTEGER_LIST X
RANK_ERROR_IF 1<RANK X
Z←,INTEGERS X
∇

∇Z←ONLY X
LENGTH_ERROR_IF 1≠COUNT X
Z←FIRST X
∇

∇S CHECK_SAME T
RANK_ERROR_IF (⍴S)≠⍴T
LENGTH_ERROR_IF ANY S≠T
∇
