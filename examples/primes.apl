⍝ The primes up to N are the numbers with exactly two divisors.
∇Z←PRIMES N
Z←(2=+/[1]0=(⍳N)∘.|⍳N)/⍳N
∇
PRIMES 100
