## The cure: count exactly, find cheaply, certify
#
# If no floating resultant method can be trusted to find every root, what can? Here are eight roots within $10^{-10}$ of
# each other, and what the eigenvalues make of them.
Q = orthogonal(3)
P = shift([x[i]^2 + 1e-10*dot(Q[i], [x1, x2, x3]) for i in 1..3], [1/3, 1/3, 1/3])
[root.exact.verdict for root in compare(P).roots]

# First count the roots. Arithmetic modulo a prime does that with no rounding at all.
count(P)

# Then find candidates in any cheap way, and prove in interval arithmetic that a small box around each holds exactly one
# root. Once there are as many disjoint boxes as roots, none can be missing.
S = solve(P)
S.roots[1]
plot(S)

# Floating point may guess, as long as something exact does the checking.
assert(S.complete and len(S) == 8 and max([root.radius for root in S.roots]) < 1e-16)
