"""Common divisors and factors beside FLINT, and Gröbner bases beside Singular."""

import math
import random
from collections.abc import Iterator
from functools import partial
from typing import Any

from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpz_mpoly, fmpz_mpoly_ctx

from families import cyclic, economics, katsura
from processes import Run, best, run, statement, timed
from table import Row


def sparse(d: int, degree: int, terms: int, rng: random.Random) -> fmpz_mpoly:
    found = {tuple(rng.randint(0, degree) for _ in range(d)): rng.randint(-99, 99) for _ in range(terms)}
    return fmpz_mpoly_ctx.get([f"x{k + 1}" for k in range(d)]).from_dict(found) + rng.randint(100, 199)


def gcd() -> Iterator[Row]:
    rng = random.Random(1)
    for d, degree, terms in [(1, 2000, 2000), (2, 60, 1200), (4, 8, 200), (8, 3, 120)]:
        common, a, b = (sparse(d, degree, terms, rng) for _ in range(3))
        seconds, wanted = timed(partial((common * a).gcd, common * b))
        ours, agrees = statement(
            f"c = {common}; p = c*({a}); q = c*({b})", "g = gcd(p, q)", f"g == {wanted} or g == {-wanted}"
        )
        assert agrees, "the divisors differ"
        yield Row(f"symbols: {d}, degree {degree} in each", ours, "FLINT", seconds)


def swinnerton_dyer(primes: list[int]) -> fmpz_mpoly:
    x, t = fmpz_mpoly_ctx.get(["x1", "x2"]).gens()
    p = x
    for prime in primes:
        p = p.compose(x - t, t).resultant(t**2 - prime, "x2")
    return p


def factor() -> Iterator[Row]:
    rng = random.Random(1)
    cases = {"Swinnerton-Dyer, degree 128": swinnerton_dyer([2, 3, 5, 7, 11, 13, 17])}
    for d, degree, terms in [(1, 200, 400), (2, 20, 200), (3, 6, 50), (5, 3, 16)]:
        a, b, c = (sparse(d, degree, terms, rng) for _ in range(3))
        cases[f"symbols: {d}, factors of degree {degree} in each"] = a * b * c**2
    for name, p in cases.items():
        seconds, (_, wanted) = timed(p.factor)
        # The sign of a factor depends on the order of the terms.
        count = "len([f for f in F.factors if (f[1] == g[1] or f[1] == -g[1]) and f[2] == g[2]])"
        check = f"[{count} for g in [{', '.join(f'[{g}, {k}]' for g, k in wanted)}]]"
        ours, found = statement(f"p = {p}", "F = factor(p)", check)
        assert found == [1] * len(wanted), "the factors differ"
        yield Row(name, ours, "FLINT", seconds)


def surface(degree: int, is_tensor: bool) -> list[str]:
    """The points (x3, x4, x5) of a random patch, as polynomials in x1 and x2."""
    rng = random.Random(1)
    powers = [(i, j) for i in range(degree + 1) for j in range(degree + 1) if is_tensor or i + j <= degree]
    return [" + ".join(f"({rng.randint(-9, 9)})*x1^{i}*x2^{j}" for i, j in powers) + f" - x{k}" for k in (3, 4, 5)]


ENNEPER = ["3*x3 - 3*x1 + x1^3 - 3*x1*x2^2", "3*x4 - 3*x2 + x2^3 - 3*x1^2*x2", "x5 - x1^2 + x2^2"]


def singular(equations: list[str], d: int, order: str, job: str) -> tuple[float, list[str]]:
    """The time of the job alone, or infinity after a minute; and the reduced basis."""
    script = f"""system("--ticks-per-sec", 1000000); ring r = 0, ({", ".join(f"x{k + 1}" for k in range(d))}), {order};
        option(redSB); ideal i = {", ".join(equations)}; int t = rtimer; ideal g = {job}; rtimer - t;
        string(std(g)); quit;"""

    def once() -> Run:
        done = run(["Singular", "-q"], script, timeout=60)
        return Run(int(done.output.split()[0]) / 1e6 if done.succeeded else math.inf, 0, done.output, done.succeeded)

    fastest = best(once, 3)
    return fastest.seconds, fastest.output.split()[-1].split(",") if fastest.succeeded else []


def monic(texts: list[Any], d: int) -> list[str]:
    ring = fmpq_mpoly_ctx.get([f"x{k + 1}" for k in range(d)], "lex")
    return sorted(str(p / p.leading_coefficient()) for p in (fmpq_mpoly(str(text), ring) for text in texts))


def beside_singular(name: str, equations: list[str], d: int, ours: str, theirs: tuple[str, str]) -> Row:
    seconds, wanted = singular(equations, d, *theirs)
    found, basis = statement(f"P = [{', '.join(equations)}]", f"G = {ours}", "G")
    if not wanted:
        return Row(name, found, "Singular, not in 60 s", math.nan)
    assert monic(basis, d) == monic(wanted, d), f"the bases of {name} differ"
    return Row(name, found, "Singular", seconds)


def groebner() -> Iterator[Row]:
    for name, equations in {"Katsura 7": katsura(7), "cyclic 6": cyclic(6), "economics 9": economics(9)}.items():
        yield beside_singular(name, equations, len(equations), "groebner(P)", ("dp", "groebner(i)"))
    for name, equations in {"Katsura 5, lex": katsura(5), "cyclic 6, lex": cyclic(6)}.items():
        yield beside_singular(name, equations, len(equations), 'groebner(P, order = "lex")', ("lp", "stdfglm(i)"))
    patches = {"Enneper's surface": ENNEPER, "cubic patch": surface(3, False), "biquadratic patch": surface(2, True)}
    for name, equations in patches.items():
        yield beside_singular(name, equations, 5, "eliminate(P, [x1, x2])", ("dp", "eliminate(i, x1*x2)"))
