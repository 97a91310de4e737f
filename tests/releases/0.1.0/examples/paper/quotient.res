## Clenshaw's shifts are the coefficients of a quotient
#
# Horner's intermediate values are the coefficients of $(p(x) - p(y))/(x - y)$. So are Clenshaw's, in any degree-graded
# basis, once each is multiplied by the recurrence's $\alpha_i$. With $y = x$ they give the derivative.
alpha(k) = (2k + 3)/(k + 2)
beta(k) = (1 - k)/3
gamma(k, j) = (k + j)/(j + 4)
B = recurrence(alpha, beta, gamma)
p = sum([a[k]*x^k for k in 0..5])
shifts = clenshaw(p, x, at = y, basis = B).shifts
quotient = sum([alpha(i)*shifts[i + 1]*phi(B, i, x) for i in 0..4])
assert(quotient*(x - y) == p - subs(p, x = y) and quotient == divided_difference(p, x, y, basis = B))
assert(subs(quotient, y = x) == diff(p, x))
