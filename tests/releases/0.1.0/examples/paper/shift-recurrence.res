## The shifts of the basis functions follow the basis's own recurrence
#
# Write $b(j, n)$ for the $j$-th shift of $\varphi_n$. This identity carries the induction behind the quotient theorem.
alpha(k) = (2k + 3)/(k + 2)
beta(k) = (1 - k)/3
gamma(k, j) = (k + j)/(j + 4)
B = recurrence(alpha, beta, gamma)
b(j, n) = clenshaw(phi(B, n, x), x, basis = B).shifts[j]
for n in 1..6 {
    for j in 1..n {
        assert(b(j, n + 1) == (alpha(n)*x + beta(n))*b(j, n) + sum([gamma(n, s)*b(j, s - 1) for s in j + 1..n]))
    }
}
