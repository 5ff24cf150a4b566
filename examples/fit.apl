⍝ A least-squares line, by sums as in Chan's example and by ⌹; then a parabola.
∇A←X FIT Y;N;SUMX;SUMXX;B
N←⍴X
SUMX←+/X
SUMXX←+/X×X
B←((N×X+.×Y)-SUMX×+/Y)÷(N×SUMXX)-SUMX*2
A←(((+/Y)-B×SUMX)÷N),B
∇
X←⍳8
Y←2.9 5.2 8.8 13.1 18.9 25.2 33.1 41.8
'LINE BY SUMS',9 3⍕X FIT Y
'LINE BY ⌹   ',9 3⍕Y⌹X∘.*0 1
'PARABOLA    ',9 3⍕Y⌹X∘.*0 1 2
