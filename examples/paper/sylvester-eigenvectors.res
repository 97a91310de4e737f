## The eigenvectors of the Sylvester matrix
#
# The right eigenvector holds the basis functions at the root. The left one holds the Clenshaw shifts of the two
# equations, each times the recurrence's $\alpha_i$, which for Chebyshev's polynomials is 1, 2, 2, and so on.
P = [p - subs(p, x1 = a, x2 = b) for p in [random_system(2, 3).polynomials[1], random_system(2, 4).polynomials[2]]]
R = sylvester(system(P, [x1, x2]), basis = chebyshev)
shift_of(k, i) = min(i, 2)*clenshaw(subs(P[k], x2 = b), x1, at = a, basis = chebyshev).shifts[i]
v = [phi(chebyshev, k, a) for k in 0..6]
w = [if i <= 4 { -shift_of(2, i) } else { shift_of(1, i - 4) } for i in 1..7]
assert(subs(R, x2 = b)*v == 0*v and w*subs(R, x2 = b) == 0*v)
assert(eigenvectors(R, [a, b]).right == v and eigenvectors(R, [a, b]).left == w)

# Their Rayleigh quotient is the determinant of the Jacobian matrix, up to its sign.
assert(rayleigh(R, [a, b])^2 == subs(det(jacobian(system(P, [x1, x2]))), x1 = a, x2 = b)^2)
