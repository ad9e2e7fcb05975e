# The inputs of a full adder whose sum is 0 and whose carry is 1.
a,b,c
boolean
a + b + c = 0,
a*b + c*(a + b) = 1
