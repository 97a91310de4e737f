## The Cayley method can raise a condition number to the power d
#
# The eigenvalue's condition number is $\|v\| \|w\| / |\det J|$, and both vectors begin with 1. In the example,
# $J = \sigma Q$ with $Q$ orthogonal, so $1/|\det J|$ is the $d$-th power of the root's condition number.
close(found, wanted) = abs(found - wanted) <= 1e-13*wanted
σ = 1e-4
for d in 2..5 {
    Q = orthogonal(d)
    unknowns = [x[i] for i in 1..d]
    P = system([x[i]^2 + σ*dot(Q[i], unknowns) for i in 1..d], unknowns)
    origin = 0*unknowns
    assert(close(cond(P, origin), 1/σ) and close(cond(cayley(P), origin), 1/σ^d))
    assert(cond(cayley(P, basis = chebyshev), origin) >= (1 - 1e-13)*cond(P, origin)^d)
}

# With three unknowns, and the root away from the origin, the computed error really is that large.
Q = orthogonal(3)
centre = [1/3, 1/3, 1/3]
P = shift(system([x[i]^2 + s*dot(Q[i], [x1, x2, x3]) for i in 1..3], [x1, x2, x3]), centre)
assert(abs(sweep(P, s = logspace(1e-1, 1e-4, 13), at = centre).slope.exact + 3) < 0.5)
