## What the remedies rescue, and what they cannot
#
# Practitioners do not use the plain method. What do their repairs buy? These two conics meet in the corners of a
# rectangle, so the roots share their $y$ in pairs.
P = [x^2 + y^2 - 5, x^2 - 2y^2 + 1]
plot(P)

# Each eigenvalue is then double. Its eigenvectors are mixtures, and the $x$ that is read from them is wrong.
plain = compare(float_roots(P, plain = true))
plain

# Hiding a random combination of $x$ and $y$ separates the eigenvalues, and Newton's method polishes the points.
repaired = compare(float_roots(P))
repaired

# Now eight roots within $10^{-10}$ of each other. No eigenvalue is near enough for Newton's method to tell them apart.
Q = orthogonal(3)
cluster = shift([x[i]^2 + 1e-10*dot(Q[i], [x1, x2, x3]) for i in 1..3], [1/3, 1/3, 1/3])
lost = compare(float_roots(cluster))
print(lost.missed, "of 8 roots are missed")

# The remedies mend what is accidental, but cannot bring back what rounding has erased. `solve` never rounds the system.
assert(plain.found < 4 and repaired.found == 4)
assert(lost.missed > 4 and len(solve(cluster)) == 8)
