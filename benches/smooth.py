"""Smooth systems in a box, beside YRoots, whose times are recorded and not measured in the run."""

import json
from collections.abc import Iterator
from functools import partial

from processes import RESREPL, best, run
from table import Row

SQUARE = "interval(-1, 1)"
# The equations, the region, the number of roots, and the seconds that YRoots took, warmed up, on a machine like ours.
PROBLEMS = {
    "Chebfun2 2.1": ("cos(10x*y), x + y^2", SQUARE, 6, 0.07),
    "Chebfun2 2.4": (
        "exp(x - 2x^2 - y^2)*sin(10(x + y + x*y^2)), exp(-x + 2y^2 + x*y^2)*sin(10(x - y - 2x*y^2))",
        SQUARE,
        93,
        1.1,
    ),
    "sin(exp(3x))": ("sin(exp(3x))", "interval(-1, 2)", 128, 0.9),
    "two waves": ("sin(30x - y/30) + y, cos(x/30 - 30y) - x", SQUARE, 363, 4.0),
    "three unknowns": ("sin(5x + y + z), sin(x*y*z), x^2 + y^2 - z^2 - 1", SQUARE, 6, 0.28),
    "SIAM 100-digit challenge, 4": (
        "[diff(exp(sin(50x)) + sin(60exp(y)) + sin(70sin(x)) + sin(sin(80y)) - sin(10(x + y)) + (x^2 + y^2)/4, z)"
        " for z in [x, y]]",
        SQUARE,
        2720,
        32.0,
    ),
}


def smooth() -> Iterator[Row]:
    for name, (equations, region, roots, seconds) in PROBLEMS.items():
        system = equations if equations.startswith("[") else f"[{equations}]"
        ours = best(partial(run, [RESREPL, "--json"], f"solve({system}, region = {region})"))
        result = json.loads(ours.output)
        assert result["complete"] and len(result["roots"]) == roots, f"{name} has other roots"
        yield Row(f"{name} ({roots} roots)", ours, "YRoots, recorded", seconds)
