"""The exact constructions and the eigensolver, beside FLINT, PARI/GP and LAPACK."""

import itertools
import math
from collections.abc import Iterator
from functools import partial

import numpy as np
import scipy.linalg
from flint import fmpz_mpoly, fmpz_mpoly_ctx

from processes import GP, RESREPL, best, run, statement, timed
from table import Row

Terms = dict[tuple[int, ...], int]


def random_terms(d: int, degree: int) -> list[Terms]:
    rng = np.random.default_rng(1)
    monomials = [m for m in itertools.product(range(degree + 1), repeat=d) if sum(m) <= degree]
    return [{m: int(rng.integers(1, 100) * rng.choice([-1, 1])) for m in monomials} for _ in range(d)]


def text(terms: Terms) -> str:
    return " + ".join(f"({c})" + "".join(f"*x{k + 1}^{e}" for k, e in enumerate(m) if e) for m, c in terms.items())


def flint_cayley(system: list[Terms]) -> fmpz_mpoly:
    """The Cayley function in s, t and the hidden unknown, by divided differences and memoised minors."""
    d = len(system)
    ring = fmpz_mpoly_ctx.get(("v", 2 * d - 1), "lex")

    def entry(r: int, terms: Terms) -> fmpz_mpoly:
        if r == d - 1:
            return ring.from_dict({(0,) * r + m: c for m, c in terms.items()})
        return ring.from_dict(
            {
                (0,) * r + (i,) + m[r + 1 : -1] + m[:r] + (m[r] - 1 - i,) + (0,) * (d - 2 - r) + m[-1:]: c
                for m, c in terms.items()
                for i in range(m[r])
            }
        )

    minors = {0: ring.constant(1)}
    for r in range(d):
        row = [entry(r, terms) for terms in system]
        larger: dict[int, fmpz_mpoly] = {}
        for (used, minor), j in itertools.product(minors.items(), range(d)):
            if not used >> j & 1:
                term = (-row[j] if (used >> j).bit_count() % 2 else row[j]) * minor
                larger[used | 1 << j] = larger[used | 1 << j] + term if used | 1 << j in larger else term
        minors = larger
    return minors[2**d - 1]


def cayley() -> Iterator[Row]:
    for d, degree in [(2, 40), (3, 8), (4, 4), (5, 3), (7, 2)]:
        system = random_terms(d, degree)
        seconds, function = timed(partial(flint_cayley, system))
        s, t = list(range(2, d + 1)), list(range(-d, -1))
        setup = f"P = system([{', '.join(map(text, system))}])\n"
        setup += "at(labels, z) = [prod([z[k]^label[k] for k in 1..len(z)]) for label in labels]"
        check = f"dot(at(R.row_labels, {s}), subs(R, x{d} = 3)*at(R.column_labels, {t}))"
        ours, value = statement(setup, "R = cayley(P)", check)
        assert int(value) == function(*s, *t, 3), "the Cayley functions differ"
        yield Row(f"{d} unknowns, degree {degree}", ours, "FLINT", seconds)


def resultant() -> Iterator[Row]:
    for degree in [20, 40]:
        p, q = random_terms(2, degree)
        ours, value = statement(f"p = {text(p)}; q = {text(q)}", "r = resultant(p, q, x1)", "subs(r, x2 = 2)")
        script = f"p = {text(p)}; q = {text(q)}; t = getwalltime(); r = polresultant(p, q, x1);\n"
        pari = run([*GP, "-s", "1G"], script + "print(getwalltime() - t); print(subst(r, x2, 2))").output.split()
        assert int(value) == int(pari[1]), "the resultants differ"
        peers = [(int(pari[0]) / 1000, "PARI/GP")]
        # FLINT cannot be stopped from here, so it runs only at the smaller size.
        if degree <= 20:
            ring = fmpz_mpoly_ctx.get(("x1", "x2"), "lex")
            peers.append((timed(partial(ring.from_dict(p).resultant, ring.from_dict(q), "x1"))[0], "FLINT"))
        yield Row(f"degree {degree}", ours, min(peers)[1], min(peers)[0])


def eig() -> Iterator[Row]:
    for n in [200, 800]:
        a, b = np.random.default_rng(1).integers(-999, 1000, (2, n, n))
        setup = "\n".join(
            f"{name} = [{'; '.join(', '.join(map(str, row)) for row in m)}]" for name, m in [("A", a), ("B", -b)]
        )
        setup += "\nR = float(matrix_polynomial([A, B], x))"
        ours, (found, vectors) = statement(setup, "E = eig(R)", "[E.values, E.right[1..20]]")
        seconds, (wanted, _, right) = timed(partial(scipy.linalg.eig, 1.0 * a, 1.0 * b, left=True))
        found = np.array([complex(z["re"], z["im"]) for z in found])
        assert len(found) == n and all(min(abs(found - z)) < 1e-8 * max(1, abs(z)) for z in wanted), (
            "the eigenvalues differ"
        )
        sizes = [np.linalg.norm(m, 2) for m in (a, b)]
        errors = [
            max(
                np.linalg.norm(a @ v - z * (b @ v)) / np.linalg.norm(v) / (sizes[0] + abs(z) * sizes[1])
                for z, v in pairs
            )
            for pairs in [
                zip(found, [np.array([complex(z["re"], z["im"]) for z in v]) for v in vectors], strict=False),
                zip(wanted[:20], right.T, strict=False),
            ]
        ]
        yield Row(f"size {n}; backward error {errors[0]:.0e} against {errors[1]:.0e}", ours, "LAPACK", seconds)


def start() -> Iterator[Row]:
    ours, theirs = (best(partial(run, command, "1 + 1\n"), 100) for command in [[RESREPL], GP])
    assert ours.output == theirs.output
    yield Row("start, 1 + 1, exit", ours, "PARI/GP", theirs.seconds)


def subdivision() -> Iterator[Row]:
    """The number of roots is known from the zeros of Chebyshev's polynomials."""
    for n in [25, 50, 100, 200, 1000]:
        zeros = [math.cos((2 * k + 1) * math.pi / (2 * n)) for k in range(n)]
        wanted = sum(max(abs(u + 2 * v), abs(2 * u - v)) <= 5 / 3 for u in zeros for v in zeros)
        grid = "[T((x + 2y)/3), T((2x - y)/3)]"
        setup = f"T(z) = phi(chebyshev, {n}, z); P = system({grid}, basis = chebyshev)"
        setup = setup if n <= 200 else f"T(z) = cos({n}*acos(z)); P = {grid}"
        ours, found = statement(setup, "F = float_roots(P, real = true, region = interval(-1, 1))", "len(F)")
        assert found == wanted, f"{found} roots of {wanted}"
        yield Row(f"degree {n}{', as a formula' * (n > 200)}, {found} roots", ours)


def scripts() -> Iterator[Row]:
    """Each job at two sizes, to show that the time is in proportion."""
    jobs = {
        "a sum of {} terms": lambda n: "p = " + " + ".join(f"{k}*x{k % 500}*y{k // 500}" for k in range(n)),
        "{} statements": lambda n: "\n".join(f"a{k} = {k}*x + 1" for k in range(n)),
    }
    for (name, script), n in itertools.product(jobs.items(), [20_000, 200_000]):
        done = best(partial(run, [RESREPL], script(n)))
        assert done.succeeded
        yield Row(name.format(n), done)
