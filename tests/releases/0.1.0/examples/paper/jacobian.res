## The Jacobian identity
#
# Put $s = t = x$ in the Cayley function, and differentiate in the hidden unknown. At a root, that is the determinant of
# the Jacobian matrix. It is also the Rayleigh quotient $w^T R' v$ of either resultant matrix.
at_root(value) = subs(value, x1 = a, x2 = b, x3 = c)
planted(d) = system([p - at_root(p) for p in random_system(d, 2).polynomials], [x[i] for i in 1..d])
J(P) = det(at_root(jacobian(P)))
assert(subs(diff(cayley_function(planted(3)), x3), s1 = a, t1 = a, s2 = b, t2 = b, x3 = c) == J(planted(3)))
for B in [monomial, chebyshev, legendre] {
    assert(rayleigh(cayley(planted(3), basis = B), [a, b, c]) == J(planted(3)))
    assert(rayleigh(sylvester(planted(2), basis = B), [a, b]) == J(planted(2)))
}
