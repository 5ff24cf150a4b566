⍝ A month of the Gregorian calendar.
∇Z←DAY DATE;Y;M
⍝ The number of the day year, month, day; Sundays are multiples of 7.
Y←DATE[1]-DATE[2]<3
M←12|DATE[2]-3
Z←2+DATE[3]+(⌊(2+153×M)÷5)+(365×Y)+-/⌊Y÷4 100 400
∇
∇Z←YEAR MONTH M;FIRST;LENGTH;DAYS
FIRST←DAY YEAR,M,1
LENGTH←(DAY (YEAR+M=12),(1+12|M),1)-FIRST
DAYS←((3×7|FIRST)⍴' '),3 0⍕⍳LENGTH
Z←' SU MO TU WE TH FR SA',[1]((⌈(⍴DAYS)÷21),21)⍴126↑DAYS
∇
1975 MONTH 5
