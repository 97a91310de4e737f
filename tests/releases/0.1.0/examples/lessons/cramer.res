## Cramer's rule is a resultant method
#
# What does the Cayley method do to linear equations?
A = [a, b; c, d]
P = system(A*[x, y] - [e, f], [x, y])
cayley(P)

# The matrix has one entry, and that vanishes when $y$ is a quotient of two determinants. This is Cramer's rule.
assert(cayley_function(P) == det(A)*y - det([a, e; c, f]))

# Numerical analysts warn against that rule. Take three planes that are nearly parallel: with a tilt of $s$ the root's
# condition number is about $1/s$, but the determinant is about $s^2$.
A = [1/3; 2/7; 5/9]*[3/7, 4/11, 6/13;] + s*orthogonal(3)
L = system(A*[x - 1/3, y - 1/7, z - 1/9], [x, y, z])
W = sweep(L, s = logspace(1e-1, 1e-7, 13), at = [1/3, 1/7, 1/9])
plot(W)

# Built exactly, the one entry is rounded once and does no harm. Built in floats, its determinants cancel, and the error
# grows like $1/s^2$ where Gaussian elimination would give $1/s$.
assert(max([row.exact for row in W.rows]) < 1e-15 and W.slope.floating < -1.5)
