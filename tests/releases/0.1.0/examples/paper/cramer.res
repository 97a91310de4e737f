## Cramer's rule
#
# For linear equations $Ax + b = 0$ the Cayley function is $\det B + x_d \det A$, where $B$ is $A$ with $b$ as its last
# column. The entries here are free symbols.
for d in 2..4 {
    unknowns = [x[j] for j in 1..d]
    A = [[a[i, j] for j in 1..d] for i in 1..d]
    B = [[if j == d { b[i] } else { a[i, j] } for j in 1..d] for i in 1..d]
    P = system([dot(A[i], unknowns) + b[i] for i in 1..d], unknowns)
    assert(cayley_function(P) == det(B) + x[d]*det(A) and size(cayley(P)) == [1, 1])
}
