"""Measures resrepl beside its peers, after checking that their answers agree. `benches/run` installs them."""

import argparse
import sys
from pathlib import Path

import algebra
import kernels
import playground
import smooth
import solvers
from table import show


def main() -> None:
    sys.set_int_max_str_digits(0)
    jobs = {
        "cayley": kernels.cayley,
        "resultant": kernels.resultant,
        "gcd": algebra.gcd,
        "factor": algebra.factor,
        "groebner": algebra.groebner,
        "eig": kernels.eig,
        "solve": lambda: solvers.solve(solvers.FAMILIES),
        "hard": lambda: solvers.solve(solvers.HARD),
        "univariate": solvers.univariate,
        "smooth": smooth.smooth,
        "start": kernels.start,
        "subdivision": kernels.subdivision,
        "scripts": kernels.scripts,
        "playground": playground.playground,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="further systems to solve, in any format that `read` takes")
    parser.add_argument("--only", help=f"some of {', '.join(jobs)} and files, with commas between them")
    arguments = parser.parse_args()
    if arguments.files:
        jobs["files"] = lambda: solvers.solve({path.stem: f'read("{path.resolve()}")' for path in arguments.files})
    for name, job in jobs.items():
        if not arguments.only or name in arguments.only.split(","):
            show(f"`{name}`", job())


if __name__ == "__main__":
    main()
