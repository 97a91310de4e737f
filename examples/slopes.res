## Error against σ in two, three and four unknowns, as a figure and a table for LaTeX
v(d) = [x[i] for i in 1..d]
root(d) = [1/3 for i in 1..d]
example(d) = shift(system([x[i]^2 + σ*dot(orthogonal(d)[i], v(d)) for i in 1..d], v(d)), root(d))
W = [sweep(example(d), σ = logspace(1e-1, 1e-6, 51), at = root(d)) for d in 2..4]

figure = plot(W, labels = ["d = " + text(d) for d in 2..4], ylabel = "error of the eigenvalue")
slopes = table([[d, W[d - 1].slope.exact, W[d - 1].slope.floating] for d in 2..4],
               headers = ["unknowns", "built exactly", "built in floats"], digits = 2)
save(figure, "slopes.pdf")
save(slopes, "slopes.tex")
slopes
