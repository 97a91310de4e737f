## Eliminating: the equation of a curve
#
# As the point $(c, s)$ runs round the unit circle, the point $(x, y)$ below draws a figure of eight. Which equation
# in $x$ and $y$ alone does it satisfy?
curve = [x = c/(1 + s^2), y = c*s/(1 + s^2), c^2 + s^2 = 1]
P = numerator(curve)

# Sylvester's resultant removes one unknown from two equations. So we remove $s$ twice, and then $c$.
sylvester_way = resultant(resultant(P[1], P[3], s), resultant(P[2], P[3], s), c)
factor(sylvester_way)

# Dixon's matrix removes both at once. It has a null vector wherever the three equations have a common root.
D = cayley(system(P, [c, s]))
D
dixon_way = maximal_minor(D)
factor(dixon_way)

# A Gröbner basis gives all that follows from the equations, and nothing more.
groebner_way = eliminate(curve, [c, s])[1]
groebner_way

# Both resultants are multiples of it. What is left over is extraneous: Dixon's draws a line that is no part of the curve.
factor([sylvester_way, dixon_way]/groebner_way)
plot([groebner_way, numerator(dixon_way/groebner_way)], region = [interval(-7/5, 7/5), interval(-4/5, 4/5)], title = "The curve, and Dixon's extraneous factor")

# A resultant vanishes on the curve, but it may vanish elsewhere too. To tell its factors apart, put the curve into each.
on_curve(p) = normal_form(numerator(subs(p, x = c/(1 + s^2), y = c*s/(1 + s^2))), [c^2 + s^2 - 1]) == 0
assert([f[1] for f in factor(dixon_way).factors if on_curve(f[1])] == [(x^2 + y^2)^2 - x^2 + y^2])
assert(groebner_way == (x^2 + y^2)^2 - x^2 + y^2 and on_curve(sylvester_way))
