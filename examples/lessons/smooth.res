## From smooth functions to roots
#
# Resultants need polynomials, and these equations are not. Where do their curves cross?
F = [sin(3*(x + y)) - x/2, cos(3x*y) - 2y]
square = interval(-1, 1)
plot(F, region = square)

# On a box, a Chebyshev series matches a smooth function to the last digit. The series has a Cayley matrix like any other.
P = approximate(F, region = square)
print("degrees", [max_degree(p) for p in P.polynomials], "and a Cayley matrix of size", size(cayley(P)))

# One large eigenproblem is slow, and as unstable as ever. So `float_roots` cuts the box, approximates again on each
# piece, and drops those with no root. On the few that are left, a tiny resultant is well conditioned.
R = float_roots(F, real = true, region = square)
R
plot(R)

# That is quick, but proves nothing. `solve` does, so it is the judge.
A = compare(R)
assert(A.found == len(solve(F, region = square)) and A.found > 0 and A.missed + A.spurious == 0)
