# One value of each kind. values.jsonl is what `resrepl --json` printed for them.
P = system([x^2 + y^2 - 25, x*y - 12], [x, y], region = interval(-5, 5))
[2^53 - 1, 2^53, 1/2, sqrt(2)*im, x/3, float(1/4), float(im), float(x/2), float(1e999), true, "text", chebyshev]
[1, a; 2, 3]
P
cayley(P)
macaulay(P)
matrix_polynomial([x, 1; 2, x^2], x, basis = legendre)
cayley_tensor(P)[1]
linearize(sylvester(P))
eigenvectors(cayley(P), [3, 4])
clenshaw(x^3 + 1, x, at = 2)
bezout(P)
count(P)
solve(P)
solve([x*y])
solve([x, x - 1])
eig(cayley(P))
compare(P)
float_roots(P)
compare(float_roots(P))
sweep(system([x^2 + s*y, y^2 - s*x], [x, y]), s = [1e-2, 1e-3], at = [0, 0])
plot(x^2 - 1)
