## Would another basis help, or more bits?
#
# Monomials are a poor basis for many jobs. Is the instability their fault?
Q = orthogonal(3)
centre = [1/3, 1/3, 1/3]
P = shift([x[i]^2 + 1e-4*dot(Q[i], [x1, x2, x3]) for i in 1..3], centre)
for B in [monomial, chebyshev, legendre] {
    print(B, cond(cayley(P, basis = B), centre))
}

# No: in every basis the denominator of the condition number is the determinant of the Jacobian matrix. What about more
# bits? Here is the largest error, as the precision grows.
worst(n) = max([root.floating.error for root in compare(P, bits = n).roots])
precisions = [53, 80, 113, 140, 170, 200]
errors = [worst(n) for n in precisions]
plot(precisions, log10(errors), title = "Base-10 logarithm of the error, against the bits")

# More bits do help, but the same 12 or so digits are lost at any precision. The price is $d$ times the digits that the
# root itself would cost.
assert(errors[6] < 1e-40 and errors[6] > 1e9*2^-200)
