a,b,c,d,e
boolean
a*b+c*d+e,
a*c+b*e+d+1,
b*c+d*e+a*e
