⍝ The elementary functions of scalars, to about six digits.

⍝ The polynomial whose coefficients, highest first, are C.
∇Z←C POLYNOMIAL X;I
Z←0 ⋄ I←⎕IO
NEXT:Z←C[I]+Z×X ⋄ I←I+1
→(I<⎕IO+⍴C)/NEXT
∇

∇Z←A WHOLE_POWER N;HALF
Z←1
NEXT:HALF←⌊N÷2
→(N=2×HALF)/EVEN
Z←Z×A
EVEN:→(0=N←HALF)/0
A←A×A ⋄ →NEXT
∇

⍝ X is K ln 2 + R. The first part of ln 2 is short, so that K times it is exact.
∇Z←EXP X;K
Z←0
→(X<¯89)/0
K←⌊0.5+(X←X⌊99)÷0.6931472
X←(X-K×0.693359375)+K×0.000212194440
Z←(÷5040 720 120 24 6 2 1 1) POLYNOMIAL X
X←(0.5+1.5×K>0) WHOLE_POWER ⌊(|K)÷2
Z←X×X×Z×(0.5+1.5×K>0) WHOLE_POWER 2||K
∇

∇Z←LN X;K
UNREAL_IF X≤0
K←0
LARGE:→(X<1.414)/SMALL
X←X÷2 ⋄ K←K+1 ⋄ →LARGE
SMALL:→(X>0.7)/NEAR
X←X×2 ⋄ K←K-1 ⋄ →SMALL
NEAR:Z←(K×0.693359375)+(2×1 ODD_SERIES (X-1)÷X+1)-K×0.000212194440
∇

⍝ The inverse hyperbolic tangent if SIGN is 1, and the inverse tangent if it is ¯1. For |X| to a half.
∇Z←SIGN ODD_SERIES X
Z←X×(÷21 19 17 15 13 11 9 7 5 3 1) POLYNOMIAL SIGN×X×X
∇

∇Z←SQRT X;SCALE;I
UNREAL_IF X<0
Z←0 ⋄ SCALE←1 ⋄ I←5
→(X=0)/0
LARGE:→(X<4)/SMALL
X←X÷4 ⋄ SCALE←SCALE×2 ⋄ →LARGE
SMALL:→(X≥1)/NEAR
X←X×4 ⋄ SCALE←SCALE÷2 ⋄ →SMALL
NEAR:Z←1.5
NEXT:Z←Z+((X÷Z)-Z)÷2
→(0<I←I-1)/NEXT
Z←Z×SCALE
∇

∇Z←A SCALAR_POWER B
→(B=⌊B)/WHOLE
→(A=0)/ZERO
→(B=0.5)/ROOT
Z←EXP B×LN A ⋄ →0
ROOT:Z←SQRT A ⋄ →0
ZERO:Z←A SCALAR_POWER ×B ⋄ →0
WHOLE:→(B<0)/NEGATIVE
Z←A WHOLE_POWER B ⋄ →0
NEGATIVE:→(1<|A)/SHRINKS
Z←(÷A) WHOLE_POWER -B ⋄ →0
SHRINKS:Z←0
→(¯88>B×LN |A)/0
Z←÷A WHOLE_POWER -B
∇

∇Z←A SCALAR_LOGARITHM B
Z←1
→((A=B)∧B>0)/0
Z←(LN B)÷LN A
∇

⍝ The sine of X plus N right angles. With π÷2 and the count K of them both in short parts,
⍝ every product is exact. A large K may be one out, and then a second round mends it.
∇Z←N SINE X;K;HIGH
DOMAIN_ERROR_IF 8388608≤|X
REDUCE:K←⌊0.5+X÷1.5707963
N←4|N+K ⋄ K←K-HIGH←4096×(×K)×⌊(|K)÷4096
X←(X-HIGH×1.5703125)-K×1.5703125
X←(X-HIGH×0.0004837512969970703)-K×0.0004837512969970703
X←((X-HIGH×7.549533620476723E¯8)-K×7.549533620476723E¯8)-(HIGH+K)×2.563344068E¯12
→(0.8<|X)/REDUCE
→(2|N)/COSINE
Z←(1-N)×X×(÷362880 5040 120 6 1) POLYNOMIAL -X×X ⋄ →0
COSINE:Z←(2-N)×(÷40320 720 24 2 1) POLYNOMIAL -X×X
∇

⍝ The direction of the point X, Y, where X is not negative.
∇Z←X ANGLE Y
→((X÷2)≥|Y)/FLAT
→(X<|Y÷2)/STEEP
Z←(×Y)×(○0.25)+¯1 ODD_SERIES ((|Y)-X)÷X+|Y ⋄ →0
STEEP:Z←(○0.5××Y)-¯1 ODD_SERIES X÷Y ⋄ →0
FLAT:Z←¯1 ODD_SERIES Y÷X
∇

∇Z←SINH X
→(1>|X)/SMALL
Z←((EXP X)-EXP -X)÷2 ⋄ →0
SMALL:Z←X×(÷362880 5040 120 6 1) POLYNOMIAL X×X
∇

∇Z←ARTANH X
UNREAL_IF 1≤|X
→(0.5>|X)/SMALL
Z←(LN (1+X)÷1-X)÷2 ⋄ →0
SMALL:Z←1 ODD_SERIES X
∇

⍝ The root of X×X plus SIGN. A large X needs no squaring.
∇Z←SIGN LEG X
Z←|X
→(Z>10000)/0
Z←SQRT (((Z-1)×Z+1)×SIGN<0)+(1+Z×Z)×SIGN>0
∇

∇Z←ARSINH X
→(0.5>|X)/SMALL
Z←(×X)×0.6931472+LN (|X÷2)+(1 LEG X)÷2 ⋄ →0
SMALL:Z←ARTANH X÷1 LEG X
∇

∇Z←A SCALAR_CIRCLE X
DOMAIN_ERROR_IF (A≠⌊A)∨7<|A
→A+10
Z←ARTANH X ⋄ →0
UNREAL_IF X<1 ⋄ Z←ARSINH ¯1 LEG X ⋄ →0
Z←ARSINH X ⋄ →0
Z←¯1 LEG X ⋄ →0
Z←1 ANGLE X ⋄ →0
Z←|(○X<0)-(|X) ANGLE 0 SCALAR_CIRCLE X ⋄ →0
Z←(0 SCALAR_CIRCLE X) ANGLE X ⋄ →0
Z←SQRT (1-X)×1+X ⋄ →0
Z←0 SINE X ⋄ →0
Z←1 SINE X ⋄ →0
Z←(0 SINE X)÷1 SINE X ⋄ →0
Z←1 LEG X ⋄ →0
Z←SINH X ⋄ →0
Z←((EXP X)+EXP -X)÷2 ⋄ →0
X←¯20⌈20⌊X ⋄ Z←(SINH X)÷6 SCALAR_CIRCLE X
∇

⍝ Stirling's series is summed between 6 and 7, and the recurrence goes from there to X.
∇Z←SCALAR_FACTORIAL X;Y
UNREAL_IF (X<0)∧X=⌊X
Z←1 ⋄ Y←0
→(X=⌊X)/UP
Y←6+X-⌊X
Z←(SQRT ○2×Y)×EXP (Y×(LN Y)-1)+STIRLING Y
Y←6
DOWN:→((Y≤⌊X)∨Z=0)/UP
Z←Z÷Y+X-⌊X ⋄ Y←Y-1 ⋄ →DOWN
UP:→(Y≥⌊X)/0
Y←Y+1 ⋄ Z←Z×Y+X-⌊X ⋄ →UP
∇

∇Z←K SCALAR_BINOMIAL N;I;WHOLE
Z←0
→(~WHOLE←(K=⌊K)∧N=⌊N)/FRACTIONS
→((K≥0)∧(N<0)∨K≤N-K)/CHOSEN
K←N-K
CHOSEN:→((K<0)∨(N≥0)∧K>N)/0
PRODUCT:Z←1 ⋄ I←0
NEXT:→((I=K)∨Z=0)/0
DOMAIN_ERROR_IF 100000<I←I+1
Z←(Z÷I)×N-I-1
→(~WHOLE)/NEXT
Z←⌊0.5+Z ⋄ →NEXT
FRACTIONS:UNREAL_IF (N<0)∧N=⌊N
→(((K<0)∧K=⌊K)∨(N<K)∧(N-K)=⌊N-K)/0
→(K=⌊K)/PRODUCT
⍝ The three gamma functions make a beta function, once those of negative numbers are reflected.
I←N-K
→(K≤I)/ORDERED
I←K ⋄ K←N-K
ORDERED:→(K<¯1)/REFLECTED
Z←(×N+1)×EXP -(LN |N+1)+(K+1) LN_BETA I+1 ⋄ →0
REFLECTED:Z←SIN_PI K
→((I<¯1),N<¯1)/ALL_NEGATIVE,TWO_NEGATIVE
Z←-(Z÷○1)×EXP (N+1) LN_BETA -K ⋄ →0
TWO_NEGATIVE:Z←(Z÷SIN_PI N)×EXP -(LN -K)+(-N) LN_BETA I+1 ⋄ →0
ALL_NEGATIVE:Z←-(Z×(SIN_PI I)÷○SIN_PI N)×EXP (-K) LN_BETA -I
∇

∇Z←SIN_PI X;K
K←⌊X+0.5
Z←(1-2×2|K)×0 SINE ○X-K
∇

⍝ What Stirling's series adds to the logarithm of the gamma function, for X from 6.
∇Z←STIRLING X
Z←((÷1260 ¯360 12) POLYNOMIAL (÷X)÷X)÷X
∇

⍝ For positive P and Q. The large terms of Stirling's formula are cancelled before they are summed.
∇Z←P LN_BETA Q;SUM
Z←P ⋄ P←P⌊Q ⋄ Q←Q⌈Z ⋄ Z←0
SMALL_Q:→(Q≥6)/SMALL_P
Z←Z+LN (P+Q)÷Q ⋄ Q←Q+1 ⋄ →SMALL_Q
SMALL_P:→(P≥6)/LARGE
Z←Z+LN (P+Q)÷P ⋄ P←P+1 ⋄ →SMALL_P
LARGE:SUM←P+Q
Z←Z+(0.9189385-(LN P)÷2)+((STIRLING P)+STIRLING Q)-STIRLING SUM
Z←Z+(P×LN P÷SUM)-(Q-0.5)×2×ARTANH P÷Q+SUM
∇
