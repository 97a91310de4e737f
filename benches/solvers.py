"""`solve` beside msolve and PHCpack, each as a whole process with every core."""

import json
import os
import random
import re
import shutil
import site
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from families import cyclic, economics, katsura
from processes import GP, RESREPL, Run, best, run, values
from table import Row

CORES = str(os.cpu_count())
PEER_TIMEOUT = 30


def listed(equations: list[str]) -> str:
    return f"[{', '.join(equations)}]"


def noonburg(n: int) -> str:
    return f"[x[i]*sum([x[j]^2 for j in 1..{n} if j != i]) - 1.1*x[i] + 1 for i in 1..{n}]"


def cluster(d: int) -> str:
    return f"v = [x[i] for i in 1..{d}]; shift([v[i]^2 + 1e-8*dot(orthogonal({d})[i], v) for i in 1..{d}], [1/3 for i in 1..{d}])"


def sparse(d: int, terms: int, degree: int) -> str:
    """Random equations of a few terms, one of them constant."""
    rng = random.Random(1)

    def term() -> str:
        return f"({rng.choice([-1, 1]) * rng.randint(1, 99)})" + "".join(
            f"*x{k}^{rng.randint(0, degree)}" for k in range(d)
        )

    return (
        f"[{', '.join(' + '.join([*(term() for _ in range(terms - 1)), str(rng.randint(1, 99))]) for _ in range(d))}]"
    )


FAMILIES = {
    **{
        f"dense, {d} unknowns, degree {n}": f"random_system({d}, {n})"
        for d, n in [(2, 10), (2, 20), (2, 30), (3, 6), (4, 4)]
    },
    "Katsura 6": listed(katsura(6)),
    "Katsura 8": listed(katsura(8)),
    "cyclic 6": listed(cyclic(6)),
    "Noonburg 5": noonburg(5),
    "economics 8": listed(economics(8)),
    "Wilkinson's polynomial": "[prod([x - k for k in 1..20]), y - x^2]",
    "cluster, 3 unknowns": cluster(3),
    "cluster, 6 unknowns": cluster(6),
}

HARD = {
    "sparse, 2 unknowns": sparse(2, 4, 30),
    "sparse, 3 unknowns": sparse(3, 4, 8),
    "sparse, 5 unknowns": sparse(5, 3, 3),
    "cyclic 7": listed(cyclic(7)),
    "a squared equation, 2 unknowns": "p = random_system(2, 8).polynomials; [p[1]^2, p[2]]",
    "a squared equation, 3 unknowns": "p = random_system(3, 4).polynomials; [p[1]^2, p[2], p[3]]",
    "double roots in disguise": "p = random_system(2, 7).polynomials; [p[1]^2 + x1*p[2], p[2]]",
    "one equation too many, 2 unknowns": "p = random_system(2, 11).polynomials; [p[1], x1*p[1] + p[2], x2^2*p[2] - p[1]]",
    "one equation too many, 3 unknowns": "p = random_system(3, 4).polynomials; append(p, x1*p[1] + x2*p[2] - x3*p[3])",
}

# As we write each, and as PARI/GP does.
UNIVARIATE = {
    "Chebyshev, degree 200": ("phi(chebyshev, 200, x)", "polchebyshev(200)"),
    "Legendre, degree 300": ("phi(legendre, 300, x)", "pollegendre(300)"),
    "Wilkinson, degree 100": ("prod([x - k for k in 1..100]) + 1", "prod(k = 1, 100, x - k) + 1"),
    "Mignotte, degree 100": ("x^100 - 2*(1000*x - 1)^2",) * 2,
    "(x - 3)(x³⁰⁰ + x + 1)": ("(x - 3)*(x^300 + x + 1)",) * 2,
}


def msolve_binary() -> str:
    folders = [Path(folder) for folder in site.getsitepackages()]
    return shutil.which("msolve") or str(next(path for folder in folders for path in folder.glob("*/bin/msolve")))


def msolve(folder: Path, roots: list[list[complex]], real: int) -> Run | None:
    done = best(lambda: run([msolve_binary(), "-t", CORES, "-f", str(folder / "system.ms")], timeout=PEER_TIMEOUT))
    if not done.succeeded:
        return None
    ends = [
        int(above) / 2 ** int(below or 0) for above, below in re.findall(r"(-?\d+)(?: / 2\^(\d+))?", done.output)[2:]
    ]
    size = 2 * len(roots[0])
    points = [ends[k : k + size : 2] for k in range(0, len(ends), size)]
    assert len(points) == real and all(nearest(roots, point) is not None for point in points), (
        "msolve has other real roots"
    )
    return done


def nearest(roots: list[list[complex]], point: list[complex] | list[float]) -> int | None:
    distance, k = min((max(abs(a - b) for a, b in zip(root, point, strict=True)), k) for k, root in enumerate(roots))
    return k if distance <= 1e-6 * max(1, *map(abs, point)) else None


def phc(folder: Path, roots: list[list[complex]], timeout: float) -> Run | None:
    """Counts only if it finds every root."""

    def once() -> Run:
        # It appends its solutions to its input, and asks before it overwrites its output.
        shutil.copy(folder / "system.phc", folder / "input.phc")
        (folder / "output").unlink(missing_ok=True)
        return run(["phc", "-b", f"-t{CORES}", str(folder / "input.phc"), str(folder / "output")], timeout=timeout)

    done = best(once, 3)
    lists = (folder / "input.phc").read_text().split("the solution for t")[1:] if done.succeeded else []
    points = [
        [complex(float(a), float(b)) for a, b in re.findall(r"^ \w+ : +(\S+) +(\S+)$", text, re.M)] for text in lists
    ]
    found = {nearest(roots, point) for point in points if len(point) == len(roots[0])} - {None}
    return done if len(found) == len(roots) else None


def points_of(solution: dict[str, Any]) -> list[list[complex]]:
    return [[complex(z["re"], z["im"]) for z in root["point"]] for root in solution["roots"]]


def univariate() -> Iterator[Row]:
    for name, (ours, theirs) in UNIVARIATE.items():
        done = best(partial(run, [RESREPL, "--json"], f"solve({ours})"))
        roots = points_of(json.loads(done.output))
        script = (
            f'default(realprecision, 19);\nforeach(polroots({theirs}), z, printf("%.16f %.16f\\n", real(z), imag(z)))'
        )
        peer = best(partial(run, [*GP, "-s", "1G"], script, 4 * PEER_TIMEOUT))
        assert peer.succeeded, f"PARI/GP did not finish {name}"
        points = [[complex(*map(float, line.split()))] for line in peer.output.splitlines()]
        assert len(points) == len(roots) and all(nearest(roots, z) is not None for z in points), "the roots differ"
        yield Row(name, done, "PARI/GP", peer.seconds)


def solve(systems: dict[str, str]) -> Iterator[Row]:
    for name, code in systems.items():
        with tempfile.TemporaryDirectory() as temporary:
            folder = Path(temporary)
            values(f'{code}\nsave(ans, "{folder}/system.ms"); save(ans, "{folder}/system.phc")')
            ours = best(partial(run, [RESREPL, "--json", str(folder / "system.ms")]))
            solution = json.loads(ours.output)
            assert solution["complete"], f"{name} was not solved"
            roots = points_of(solution)
            first = msolve(folder, roots, sum(root["real"] for root in solution["roots"]))
            # PHCpack is stopped once it cannot be the faster peer.
            second = phc(folder, roots, first.seconds + 0.5 if first else PEER_TIMEOUT)
            peers = [(done.seconds, peer) for done, peer in [(first, "msolve"), (second, "PHCpack")] if done]
            seconds, peer = min(peers, default=(float("nan"), f"neither in {PEER_TIMEOUT} s"))
            yield Row(f"{name} ({len(roots)} roots)", ours, peer, seconds)
