⍝ The library's errors. The SIMPLE processor reports them at the user's line.

∇FAIL MESSAGE
$ FETCH MESSAGE ⋄ SHORT_CONSTANT 3 ⋄ ATTENTION
∇

∇RANK_ERROR_IF WRONG
→(~WRONG)/0
FAIL 'RANK ERROR: an argument has the wrong rank'
∇

∇LENGTH_ERROR_IF WRONG
→(~WRONG)/0
FAIL 'LENGTH ERROR: the lengths of the arguments do not agree'
∇

∇AXIS_ERROR_IF WRONG
→(~WRONG)/0
FAIL 'AXIS ERROR: the array has no such axis'
∇

∇DOMAIN_ERROR_IF WRONG
→(~WRONG)/0
FAIL 'DOMAIN ERROR: an argument is outside what the function takes'
∇

∇UNREAL_IF WRONG
→(~WRONG)/0
FAIL 'DOMAIN ERROR: the result is not a real number'
∇
