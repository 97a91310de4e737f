## Clenshaw's algorithm for any degree-graded basis
#
# The shifts $b_k$ follow a recurrence downward, and give the value of $p = \sum a_k \varphi_k$. The basis here has a
# full recurrence, and the coefficients are free.
alpha(k) = (2k + 3)/(k + 2)
beta(k) = (1 - k)/3
gamma(k, j) = (k + j)/(j + 4)
B = recurrence(alpha, beta, gamma)
n = 5
p = sum([a[k]*phi(B, k, x) for k in 0..n])
shifts = clenshaw(p, x, basis = B).shifts
b(k) = if k > n { 0 } else { shifts[k] }
for k in 1..n {
    assert(b(k) == a[k] + (alpha(k)*x + beta(k))*b(k + 1) + sum([gamma(j, k + 1)*b(j + 1) for j in k + 1..n - 1]))
}
assert(p == a0 + phi(B, 1, x)*b(1) + sum([gamma(i, 1)*b(i + 1) for i in 1..n - 1]))
