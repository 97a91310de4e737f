## The positions of a robot arm
#
# An arm has its shoulder at the origin, an upper arm of length 2, and a forearm of length 3/2. At which angles $\alpha$
# of the shoulder and $\beta$ of the elbow does the hand reach the point $(a, b)$?
P = system([2cos(α) + 3/2*cos(α + β) = a, 2sin(α) + 3/2*sin(α + β) = b], [α, β])
plot(subs(P, a = 2, b = 1), region = interval(-pi, pi), title = "Each curve gets one coordinate of the hand right")
solve(subs(P, a = 2, b = 1))

# The elbow is up or down. Behind `solve` stand polynomials, in the cosines and sines. So does a simpler view: the elbow
# $(x, y)$ lies on two circles, and a resultant answers for every target at once. The two positions merge where its
# discriminant vanishes.
edge = discriminant(resultant(x^2 + y^2 - 4, (x - a)^2 + (y - b)^2 - 9/4, x), y)
factor(edge)

# Those circles, of radius 1/2 and 7/2, bound what the hand can reach. At full stretch there is one double root.
solve(subs(P, a = 21/10, b = 28/10))

# Within reach there are two positions, on the edge one, and beyond it none.
positions(a0, b0) = len(solve(subs(P, a = a0, b = b0)))
assert([positions(2, 1), positions(21/10, 28/10), positions(3, 3)] == [2, 1, 0])
assert(edge == -16a^2*(a^2 + b^2 - 49/4)*(a^2 + b^2 - 1/4))
