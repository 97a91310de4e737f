## The instability, in d unknowns
#
# In two unknowns the Cayley method squares a condition number. What happens with more? Take $d$ equations whose
# Jacobian matrix at the root is $\sigma$ times an orthogonal matrix.
centre(d) = [1/3 for i in 1..d]
unknowns(d) = [x[i] for i in 1..d]
equation(i, d) = x[i]^2 + σ*dot(orthogonal(d)[i], unknowns(d))
example(d) = shift(system([equation(i, d) for i in 1..d], unknowns(d)), centre(d))

# With $\sigma = 0.01$ the root's condition number is 100 in every dimension. The eigenvalue's is not.
for d in 2..6 {
    E = subs(example(d), σ = 1/100)
    print(d, "unknowns:", float(cond(cayley(E), centre(d)), bits = 10))
}

# With four unknowns, the error grows like $1/\sigma^4$ until it is as large as the gap to the next root.
# Rounding errors scatter, so the slope that is fitted to them is near $-4$, and not exactly that.
W = sweep(example(4), σ = logspace(1e-1, 1e-5, 41), at = centre(4))
plot(W)

# Each further unknown costs as many digits again: the loss is exponential in the dimension.
assert(abs(W.slope.exact + 4) < 0.4 and abs(W.slope.floating + 4) < 0.4)
