## Why not the determinant?
#
# The eigenvalues of $R(y)$ are the roots of its determinant. Why not just compute that polynomial, and find its roots?
# Take two curves of degree 7 that cross in a slanted grid.
T(z) = phi(chebyshev, 7, 4z)
P = system([T((3x + 4y)/5), T((12x - 5y)/13)], [x, y], basis = chebyshev)
plot(P)

# The determinant has degree 49. On $[-1, 1]$ its values differ by many orders of magnitude.
R = cayley(P)
ys = [k/40 + 1/997 for k in -40..40]
plot(ys, [log10(abs(det(subs(R, y = y0)))) for y0 in ys], title = "Base-10 logarithm of |det R(y)|")

# A floating polynomial is accurate only beside its largest value, so wherever the determinant is small its roots are
# left to chance. Here all the true ones are in that valley.
bad = compare(P, solver = "det")
plot(bad)
plot(bad, resultant = true)

# The QZ algorithm works on the matrix itself, and never forms the determinant.
good = compare(P, solver = "qz")
missed(C) = len([root for root in C.roots if root.floating.verdict == "missed"])
print("missed by the determinant:", missed(bad), "and by QZ:", missed(good))

# The determinant loses roots and invents others, although nothing is wrong with the roots themselves.
assert(missed(bad) > 5 and missed(good) == 0)
