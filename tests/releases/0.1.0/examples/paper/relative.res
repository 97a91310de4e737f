## Relative conditioning is no better
#
# Pair the unknowns by rotations of 45 degrees. As $u$ shrinks, neither the system nor its Cayley matrix does, so taking
# relative condition numbers changes the gap between them only by a constant.
h = sqrt(2)/2
linear = [h*(x1 + x2), h*(x2 - x1), h*(x3 + x4), h*(x4 - x3)]
for d in 2..5 {
    unknowns = [x[i] for i in 1..d]
    P = system([x[i]^2 + u*(if i == d and (-1)^d == -1 { x[d] } else { linear[i] }) for i in 1..d], unknowns)
    assert(subs(cayley_function(P), u = 0) == prod([s[k] + t[k] for k in 1..d - 1])*x[d]^2)
    assert(rayleigh(cayley(P), 0*unknowns) == u^d)

    # A relative condition number needs a root that is not zero.
    root = [1/3 for i in 1..d]
    E = shift(subs(P, u = 1e-16), root)
    assert(cond(E, root, relative = true) < 1e17 and cond(cayley(E), root, relative = true) > 1e16^d)
}
