## From matrix to roots
#
# A resultant matrix is singular at one coordinate of each root. Can it tell us the other coordinate too?
P = [x^2 + y^2 - 25, x*y - 12]
plot(P)

# Here is the Cayley matrix, which is smaller than Sylvester's. The unknown $y$ is hidden in its entries.
R = cayley(P)
R

# Finding where a matrix polynomial is singular is an eigenvalue problem, for which there is good software.
E = eig(R)
E

# At an eigenvalue, the null vector holds the powers of the other unknown, here $(1, x)$. Its ratio is $x$.
points = [[E.right[k][2]/E.right[k][1], E.values[k]] for k in 1..4]
points

# The eigenvalues give the hidden coordinate, and the eigenvectors give the rest.
assert(max([norm(subs(P, x = point[1], y = point[2])) for point in points]) < 1e-11)
