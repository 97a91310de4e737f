## Bounds on the number of roots
#
# $d$ polynomials of total degree $n$ have at most $n^d$ isolated roots. If the degree is at most $n$ in each unknown,
# they have at most $d! n^d$. Random systems reach both bounds.
for d in 2..3 {
    P = random_system(d, 3)
    assert(bezout(P).total == 3^d and count(P).distinct == 3^d)
}

# The coefficients of a dense polynomial serve as random numbers.
numbers(seed) = coeffs(random_system(1, 26, seed = seed).polynomials[1], x1)
full(c) = sum([c[1 + i + 3j + 9k]*x^i*y^j*z^k for i in 0..2 for j in 0..2 for k in 0..2])
P = [full(numbers(seed)) for seed in 1..3]
assert(max_degree(P) == 2 and bezout(P).maximal == 48 and count(P).distinct == 48)
