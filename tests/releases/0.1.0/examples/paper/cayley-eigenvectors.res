## The eigenvectors of the Cayley matrix
#
# At a root, the hidden coordinate is an eigenvalue, and both eigenvectors hold basis functions at the other
# coordinates. Here the root $(a, b, c)$ is left free.
P = system([p - subs(p, x1 = a, x2 = b, x3 = c) for p in random_system(3, 2).polynomials], [x1, x2, x3])
for B in [monomial, chebyshev, legendre] {
    R = cayley(P, basis = B)
    vandermonde(labels) = [phi(B, label[1], a)*phi(B, label[2], b) for label in labels]
    v = vandermonde(R.column_labels)
    w = vandermonde(R.row_labels)
    assert(subs(R, x3 = c)*v == 0*w and w*subs(R, x3 = c) == 0*v)
    assert(eigenvectors(R, [a, b, c]).right == v and eigenvectors(R, [a, b, c]).left == w)
}
