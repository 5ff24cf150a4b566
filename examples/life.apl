⍝ Conway's Life on a torus: a glider, every second generation.
∇Z←STEP B;N
N←B+(1⌽B)+¯1⌽B
N←N+(1⊖N)+¯1⊖N
Z←(N=3)∨B∧N=4
∇
∇K SHOW B;FILM
FILM←((1↑⍴B),0)⍴''
NEXT:FILM←FILM,'.#'[1+B],' '
B←STEP STEP B
→(0<K←K-1)/NEXT
FILM
∇
8 SHOW 7 7↑3 3⍴0 1 0 0 0 1 1 1 1
