⍝ Grade of characters, in the order of an alphabet.

∇Z←ALPHABET COLLATE_UP X
Z←⍋ALPHABET COLLATING_KEYS X
∇

∇Z←ALPHABET COLLATE_DOWN X
Z←⍒ALPHABET COLLATING_KEYS X
∇

⍝ For each row of X, its characters' places along the alphabet's last axis, then along the one before, and so on.
∇Z←ALPHABET COLLATING_KEYS X;K
RANK_ERROR_IF (0=RANK ALPHABET)∨0=RANK X
DOMAIN_ERROR_IF (ANY IS_NUMBER ALPHABET)∨ANY IS_NUMBER X
Z←((≢X),0)⍴0 ⋄ K←RANK ALPHABET
→((0=COUNT ALPHABET)∨0=COUNT X)/0
X←CONVERT ⍪X
NEXT:→(0>K←K-1)/0
Z←Z,(K LEAST_PLACES ALPHABET) GATHER X ⋄ →NEXT
∇

⍝ For each code, its least place along axis K. Those that the alphabet lacks come after the rest.
∇Z←K LEAST_PLACES ALPHABET;N;PLACES;CODES;I
N←(⍴ALPHABET) AT K ⋄ Z←256⍴N
PLACES←N|⌊(IOTA COUNT ALPHABET)÷K STRIDE ⍴ALPHABET
CODES←⎕IO+CONVERT ,ALPHABET ⋄ I←⎕IO+≢CODES
NEXT:→(⎕IO>I←I-1)/0
→(Z[CODES[I]]<PLACES[I])/NEXT
Z[CODES[I]]←PLACES[I] ⋄ →NEXT
∇
