## The instability, in two unknowns
#
# If a root is well conditioned, and the eigensolver is stable, must the answer be accurate? These two parabolas cross
# at right angles at the point (1/3, 1/3).
centre = [1/3, 1/3]
P = shift(system([x^2 + σ*(3x + 4y)/5, y^2 + σ*(3y - 4x)/5], [x, y]), centre)
plot(subs(P, σ = 1/10))

# The Jacobian matrix there is $\sigma$ times a rotation, so the root's condition number is $1/\sigma$. With
# $\sigma = 0.00001$ we should lose 5 of our 16 digits.
E = subs(P, σ = 1e-5)
cond(E, centre)

# But the eigenvalue's condition number has the determinant of that matrix, $\sigma^2$, in its denominator.
cond(cayley(E), centre)

# So we lose 10 digits. Let $\sigma$ vary, and watch which line the errors follow.
W = sweep(P, σ = logspace(1e-1, 1e-7, 13), at = centre)
plot(W)

# Turning the system into an eigenproblem has squared its condition number, before any computing was done.
assert(abs(W.slope.exact + 2) < 0.4 and abs(W.slope.floating + 2) < 0.4)
