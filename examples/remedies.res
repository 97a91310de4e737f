## What the remedies buy
#
# For each system and each matrix: how many of the true roots `float_roots` finds accurately, by the plain method and
# with every remedy, and with `zoom` as well. It prints the table in docs/float-roots.md.
cluster(d, σ) = shift([x[i]^2 + σ*sum([orthogonal(d)[i, j]*x[j] for j in 1..d]) for i in 1..d], [1/3 for i in 1..d])
systems = [
    ["circle and hyperbola", [x^2 + y^2 - 1, 25x*y - 12]],
    ["shared coordinates", [x^2 + y^2 - 5, x^2 - 2y^2 + 2]],
    ["roots of size 1e6 and 1e-6", [(x/1e6)^3 + 1e6*y - 2, (1e6*y)^3 - x/1e6 + 1/2]],
    ["two dense sextics", random_system(2, 6)],
    ["three dense cubics", random_system(3, 3)],
    ["cyclic, three unknowns", [x + y + z, x*y + y*z + z*x, x*y*z - 1]],
    ["four dense quadrics", random_system(4, 2)],
    ["cluster, d = 2, σ = 1e-5", cluster(2, 1e-5)],
    ["cluster, d = 3, σ = 1e-10", cluster(3, 1e-10)],
    ["two clusters", [((x - 1/3)^2 - 1e-20)*((x - 2)^2 - 1e-18), (y - x/7)^2 - 1e-22]],
    ["cluster within a cluster", [((x - 1/3)^2 - 1e-10)^2 - 1e-32, (y - 1/5)^2 - 1e-10*(x - 1/3)]],
    ["flat cluster", [(x + y - 1/3)^3 - 1e-24, x^2 - y - 2]]
]
found(P, matrix, plain) = compare(float_roots(P, matrix = matrix, plain = plain)).found

print("| System | Roots | Cayley, plain | remedied | Sylvester, plain | remedied | Macaulay, plain | remedied | Cayley, zoom |")
print("|---|--:|--:|--:|--:|--:|--:|--:|--:|")
for entry in systems {
    P = system(entry[2])
    cell(matrix, plain) = if matrix == "sylvester" and len(P) > 2 { "-" } else { found(P, matrix, plain) }
    print("|", entry[1], "|", count(P).distinct, "|", cell("cayley", true), "|", cell("cayley", false), "|",
          cell("sylvester", true), "|", cell("sylvester", false), "|", cell("macaulay", true), "|", cell("macaulay", false), "|",
          compare(float_roots(P, zoom = true)).found, "|")
}
