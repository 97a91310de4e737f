## Does any other algebraic method escape?
#
# A resultant is one way to turn a system into an eigenproblem. Another is to multiply by $y$ modulo the equations: that
# is a linear map on the remainders, and its eigenvalues are the $y$ of the roots.
conics = [x^2 + y^2 - 25, x*y - 12]
multiplication(conics)

# Its determinant is the polynomial that Gröbner elimination gives, and that too can be handed to a rootfinder.
eliminant(conics)

# Now three quadrics whose root has the condition number $1/\sigma$. Each method gets the same problem.
Q = orthogonal(3)
root = [1/3, 1/3, 1/3]
P = shift(system([x[i]^2 + σ*dot(Q[i], [x1, x2, x3]) for i in 1..3], [x1, x2, x3]), root)
compare(subs(P, σ = 1e-3), matrix = "all")

# How quickly does each one's error grow as $\sigma$ shrinks? Path tracking, which forms no matrix, is the yardstick.
W = sweep(P, σ = logspace(1e-1, 1e-5, 17), at = root, matrix = "all")
plot(W)

# None escapes. For each tenth of $\sigma$, the matrices lose three digits and the eliminant seven, where one is due.
digits_lost(M) = log10(M.rows[9].eig_cond/M.rows[5].eig_cond)
assert(max([abs(digits_lost(W.methods[k]) - [3, 3, 3, 7][k]) for k in 1..4]) < 0.1)
