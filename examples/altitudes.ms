# A triangle has its corners at (0, 0), (a, 0) and (b, c). Two of its altitudes meet in (x, y).
x,y
0(a,b,c)
x = b,
x*(b - a) + y*c = 0
