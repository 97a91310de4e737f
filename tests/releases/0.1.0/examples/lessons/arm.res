## The positions of a robot arm
#
# An arm has its shoulder at the origin, an upper arm of length 2, and a forearm of length 3/2. Where must its elbow
# $(x, y)$ be for the hand to reach the point $(a, b)$? It lies on two circles.
P = system([x^2 + y^2 = 4, (x - a)^2 + (y - b)^2 = 9/4], [x, y])
plot(subs(P, a = 2, b = 1), title = "The elbow lies on both circles: up or down")
solve(subs(P, a = 2, b = 1))

# A resultant answers for every target at once. The two positions merge where its discriminant vanishes.
edge = discriminant(resultant(P.polynomials[1], P.polynomials[2], x), y)
assert(edge == -16a^2*(a^2 + b^2 - 49/4)*(a^2 + b^2 - 1/4))

# Those circles, of radius 7/2 and 1/2, bound what the hand can reach. At full stretch there is one double root.
solve(subs(P, a = 21/10, b = 28/10))

# Within reach there are two positions, on the edge one, and beyond it none that is real.
positions(a0, b0) = len(solve(subs(P, a = a0, b = b0), real = true))
assert([positions(2, 1), positions(21/10, 28/10), positions(3, 3)] == [2, 1, 0])
