x1,x2,x3,x4
32003
x1+x2+x3+x4,
x1*x2+x2*x3+x1*x4+x3*x4,
x1*x2*x3+x1*x2*x4+x1*x3*x4+x2*x3*x4,
x1*x2*x3*x4+32002
