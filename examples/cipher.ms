# Three rounds of x -> (x + k + c)^5 modulo 2^127 - 1, in the manner of MiMC, and a last
# addition of the key k. The plaintexts 1 and 2 and their ciphertexts are known.
u1,u2,v1,v2,k
170141183460469231731687303715884105727
u1 = (1 + k)^5,
u2 = (u1 + k + 7)^5,
(u2 + k + 11)^5 + k = 57863209226193673640941227808963968286,
v1 = (2 + k)^5,
v2 = (v1 + k + 7)^5,
(v2 + k + 11)^5 + k = 160643009677423874282114080352856542234
