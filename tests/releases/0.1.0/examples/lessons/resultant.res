## A first resultant
#
# Where does a circle meet a parabola? Two equations in two unknowns are hard; one equation in one unknown is easy.
# Can we get rid of $x$?
p = x^2 + y^2 - 2
q = x^2 - y
plot([p, q])

# Treat $y$ as a constant. If $p$ and $q$ have a common root $x$, then $p$, $x p$, $q$ and $x q$ all vanish there. Their
# coefficients are the rows of the Sylvester matrix, which therefore takes $(1, x, x^2, x^3)$ to zero.
R = sylvester([p, q])
R

# So its determinant, the resultant, must vanish at the $y$ of every common root.
det(R)

# That is the square of $(y - 1)(y + 2)$. The picture shows two roots with $y = 1$. Where are those with $y = -2$?
solve([p, q])

# The resultant has eliminated $x$, and it counts every root: the complex ones too, and twice where two share a $y$.
assert(det(R) == ((y - 1)*(y + 2))^2 and len(solve([p, q])) == 4)
