## A well-conditioned root that resultants lose
#
# Two quadrics with a root at the origin. The matrix $Q$ of the $q$'s will be orthogonal, so that root's condition
# number is just $1/s$.
p1 = x1^2 + s*(q11*x1 + q12*x2)
p2 = x2^2 + s*(q21*x1 + q22*x2)
P = system([p1, p2], [x1, x2])

# The Cayley matrix, exactly and with the parameters free. It is singular wherever $x_2$ belongs to a root.
cayley(P)

# Now with numbers, and with the root moved to (1/3, 1/3), since rounding errors hide at the origin.
σ = 2e-5   # slider 1e-1..1e-7 log
bits = 53  # slider 24..100
E = shift(subs(P, s = σ, q11 = 3/5, q12 = 4/5, q21 = -4/5, q22 = 3/5), [1/3, 1/3])

# The eigenvalues of the matrix that is built exactly and rounded once, and of the one built in floating point.
eig(float(cayley(E), bits = bits))
eig(cayley(float(E, bits = bits)))

# Both beside the true roots. As $\sigma$ shrinks, the eigenvalues leave the roots; more bits bring them back.
C = compare(E, bits = bits)
C
plot(C)
