## A cure within the method: zoom in exactly
#
# Eight roots lie within $10^{-10}$ of each other, and at 53 bits every remedy fails on them.
Q = orthogonal(3)
σ = 1e-10
P = shift([x[i]^2 + σ*dot(Q[i], [x1, x2, x3]) for i in 1..3], [1/3, 1/3, 1/3])
lost = compare(float_roots(P))
print(lost.found, "of 8 roots are found")

# The trouble is in the coordinates. Put $x = 1/3 + \sigma y$, exactly, and $\sigma$ is gone: the roots are far apart.
near = [subs(p, x1 = 1/3 + σ*y1, x2 = 1/3 + σ*y2, x3 = 1/3 + σ*y3)/σ^2 for p in P.polynomials]
near
plot(compare(near))

# We knew where to look. The method can find that out: its points scatter about the cluster, but their mean is good. So
# `zoom` magnifies about the mean, rounds only then, solves again at 53 bits, and repeats while a cluster is left.
F = float_roots(P, zoom = true)
F

# More bits were never needed, only the right coordinates before rounding.
assert(lost.found == 0 and compare(F).found == 8)
