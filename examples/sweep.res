## The error against the parameter, in three unknowns
#
# The tutorial's figure: resrepl examples/sweep.res --set 'figure="../docs/sweep.svg"'
Q = orthogonal(3)
P = system([x[i]^2 + σ*sum([Q[i, j]*x[j] for j in 1..3]) for i in 1..3], [x1, x2, x3])
root = [1/3, 1/3, 1/3]
W = sweep(shift(P, root), σ = logspace(1e-1, 1e-6, 26), at = root)
W
assert(abs(W.slope.exact + 3) < 0.5 and abs(W.slope.floating + 3) < 0.5)
picture = plot(W, title = "The root's condition number is 1/σ, but the Cayley method's error grows like 1/σ³")
figure = ""
if figure == "" { picture } else { save(picture, figure) }
