## Exact beside floating
#
# Building the Cayley matrix takes many operations, each with a rounding error. Are those errors to blame? We can build
# the matrix exactly, and round it only once.
Q = orthogonal(3)
P = shift([x[i]^2 + 1e-4*dot(Q[i], [x1, x2, x3]) for i in 1..3], [1/3, 1/3, 1/3])
once = float(cayley(P))
always = cayley(float(P))

# These are really two different matrices, though they differ only in their last digits.
norm(subs(once, x3 = 1/2) - subs(always, x3 = 1/2))

# Now set the eigenvalues of both beside the true roots.
C = compare(P)
C
plot(C)

# Exact construction is no cure. The eigenvalues are so sensitive that one rounding of the entries moves them as far.
assert(len([root for root in C.roots if root.exact.verdict == "accurate"]) == 0)
