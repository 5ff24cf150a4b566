⍝ One number as decimal digits. The current numeral is MINUS, DIGITS with no zeros at either end,
⍝ and POINT, which says how many of them stand before the point.

⍝ X is a whole number times a power of two, so doubling or halving its digits is exact.
⍝ Neither carries further than the next digit.
∇EXACT_DIGITS X;TWOS
MINUS←X<0 ⋄ X←|X ⋄ TWOS←0
LARGE:→(X<8388608)/SMALL
X←X÷2 ⋄ TWOS←TWOS+1 ⋄ →LARGE
SMALL:→(X=⌊X)/WHOLE
X←X×2 ⋄ TWOS←TWOS-1 ⋄ →SMALL
WHOLE:DIGITS←10|⌊X÷1000000 100000 10000 1000 100 10 1 ⋄ POINT←7
NEXT:→(TWOS<0)/HALVE
→(TWOS=0)/DONE
X←DIGITS>4 ⋄ DIGITS←(X,0)+0,(2×DIGITS)-10×X ⋄ POINT←POINT+1 ⋄ TWOS←TWOS-1 ⋄ →NEXT
HALVE:X←⌊DIGITS÷2 ⋄ DIGITS←(X,0)+0,5×DIGITS-2×X ⋄ TWOS←TWOS+1 ⋄ →NEXT
DONE:TRIM
∇

∇TRIM;LOW;HIGH
LOW←0 ⋄ HIGH←FIRST ⍴DIGITS
FRONT:→(LOW=HIGH)/ZERO
→(0≠DIGITS AT LOW)/BACK
LOW←LOW+1 ⋄ →FRONT
BACK:→(0=DIGITS AT HIGH←HIGH-1)/BACK
DIGITS←LOW AFTER (HIGH+1) BEFORE DIGITS ⋄ POINT←POINT-LOW ⋄ →0
ZERO:DIGITS←⍳MINUS←0 ⋄ POINT←1
∇

⍝ Keeps N digits. A half rounds up.
∇ROUND N;UP
→(N≥⍴DIGITS)/0
UP←(N≥0)∧4<DIGITS AT 0⌈N
DIGITS←0,(N←0⌈N) BEFORE DIGITS ⋄ POINT←POINT+1 ⋄ N←N+⎕IO
CARRY:DIGITS[N]←DIGITS[N]+UP
→(DIGITS[N]<10)/DONE
DIGITS[N]←0 ⋄ N←N-1 ⋄ →CARRY
DONE:TRIM
∇

⍝ Makes the numeral that display shows, and says whether it needs an exponent. A number that
⍝ has more digits than ⎕PP keeps only those that 23 bits vouch for.
∇Z←DISPLAY_DIGITS X
EXACT_DIGITS X
Z←0
→((POINT≥⍴DIGITS)∧POINT≤10)/0
→(PP≥⍴DIGITS)/CHOOSE
ROUND PP⌊6+4>FIRST DIGITS
CHOOSE:Z←(POINT>PP)∨POINT<¯5
∇

⍝ The numeral, with WHOLES digits before its point and DECIMALS after.
∇Z←WHOLES POINTED DECIMALS;I
I←(0⌊WHOLES-1)+IOTA (1⌈WHOLES)+DECIMALS
I←(I≥0)×(I<FIRST ⍴DIGITS)×I+1
Z←CONVERT 48+(0,DIGITS) GATHER I
Z←(MINUS⍴'¯'),((1⌈WHOLES) BEFORE Z),((DECIMALS>0)⍴'.'),(1⌈WHOLES) AFTER Z
∇

∇Z←EXPONENT;N
N←|POINT-1
Z←'E',((POINT<1)⍴'¯'),CONVERT 48+((N>9)⍴⌊N÷10),10|N
∇
