"""Prints measurements as a Markdown table."""

import math
import statistics
from collections.abc import Iterable
from dataclasses import dataclass

from processes import Run


@dataclass(frozen=True)
class Row:
    job: str
    ours: Run
    peer: str
    peer_seconds: float


def show(title: str, rows: Iterable[Row]) -> None:
    print(f"| {title} | Our seconds | Our MB | Peer | Its seconds | Ratio |\n|---|--:|--:|---|--:|--:|")
    ratios = []
    for row in rows:
        ratio = row.ours.seconds / row.peer_seconds
        # A process that ends within milliseconds is gone before its memory can be read.
        memory = f"{row.ours.megabytes:.0f}" if row.ours.megabytes else ""
        theirs = " | " if math.isnan(ratio) else f"{row.peer_seconds:.3g} | {ratio:.2f}"
        print(f"| {row.job} | {row.ours.seconds:.3g} | {memory} | {row.peer} | {theirs} |", flush=True)
        ratios.append(ratio)
    known = [ratio for ratio in ratios if ratio > 0]
    print(f"| Geometric mean | | | | | {statistics.geometric_mean(known):.2f} |\n" if len(known) > 3 else "")
