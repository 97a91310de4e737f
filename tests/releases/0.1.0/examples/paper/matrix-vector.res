## A matrix-vector product evaluates the Cayley function
#
# Let $v$ hold the basis functions of the columns at a point $t$. Then $Rv$ holds the coefficients, in $s$, of the Cayley
# function at that $t$.
P = random_system(3, 2)
for B in [monomial, chebyshev, legendre] {
    R = cayley(P, basis = B, full = true)
    functions(labels, a, b) = [phi(B, label[1], a)*phi(B, label[2], b) for label in labels]
    coefficients = R*functions(R.column_labels, 2/3, -5)
    assert(dot(coefficients, functions(R.row_labels, s1, s2)) == subs(cayley_function(P), t1 = 2/3, t2 = -5))
}
