⍝ The Mandelbrot set. A point that has escaped is frozen, so that it cannot overflow.
∇N←K ESCAPE SIZE;A;B;X;Y;T;IN
A←SIZE⍴¯2.1+2.8×(⍳SIZE[2])÷SIZE[2]
B←⍉(⌽SIZE)⍴¯1.2+2.4×(⍳SIZE[1])÷1+SIZE[1]
N←X←Y←SIZE⍴0
AGAIN:IN←4>(X×X)+Y×Y
N←N+IN
T←(2×~IN)+IN×A+(X×X)-Y×Y
Y←IN×B+2×X×Y
X←T
→(0<K←K-1)/AGAIN
∇
'    ...::--==+++***%%#'[1+21 ESCAPE 21 64]
