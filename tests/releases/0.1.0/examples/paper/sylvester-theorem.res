## The Sylvester method can square a condition number
#
# The system that proves it has the Jacobian matrix $r I$ at the origin, where $r$ is the square root of the roundoff.
# Its second equation is divided by the recurrence's $\alpha_{n-1}$ and by the last coefficient of $x^n$ in the basis.
# The left eigenvector then has an entry of modulus 1, and the right one begins with 1.
r = sqrt(2^-53)
for n in 2..5 {
    for B in [monomial, chebyshev, legendre] {
        divisor = coeffs(x^(n - 1), x, basis = B)[n]
        P = system([x1^n*x2^n + r*x1, (x1^n + x2^n)/divisor + r*x2], [x1, x2], basis = B)
        assert(abs(cond(P, [0, 0])*r - 1) < 1e-14)
        assert(cond(sylvester(P), [0, 0]) >= (1 - 1e-14)*cond(P, [0, 0])^2)
    }
}

# In the smallest example the eigenvectors are $(1, 0, 0)$ and $(\sigma b, \sigma a, 1)$, with $a^2 + b^2 = 1$.
P = system([x1^2 + σ*(a*x1 + b*x2), x2^2 + σ*(-b*x1 + a*x2)], [x1, x2])
assert(eigenvectors(sylvester(P), [0, 0]).left == [σ*b, σ*a, 1])
for s in [1e-1, 1e-4, 1e-30] {
    found = cond(sylvester(subs(P, σ = s, a = 3/5, b = 4/5)), [0, 0])
    assert(abs(found*s^2/sqrt(1 + s^2) - 1) < 1e-14)
}
