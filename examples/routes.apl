⍝ Shortest routes between five towns, by repeating the min-plus product of the road map.
∇Z←SHORTEST ROADS
Z←ROADS⌊.+ROADS
→(∧/,Z=ROADS)/0
Z←SHORTEST Z
∇
X←999
ROADS←5 5⍴0 7,X,X,2 7 0 1,X,X,X,1 0 3 9,X,X,3 0 4 2,X,9 4 0
' ABCDE',('  A  B  C  D  E'),[1]3 0⍕SHORTEST ROADS
