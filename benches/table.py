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
    peer: str = ""
    peer_seconds: float = math.nan


def show(title: str, measured: Iterable[Row]) -> None:
    rows = list(measured)
    has_peer = any(row.peer for row in rows)
    print(f"| {title} | Our seconds | Our MB |" + " Peer | Its seconds | Ratio |" * has_peer)
    print("|---|--:|--:|" + "---|--:|--:|" * has_peer)
    ratios = [row.ours.seconds / row.peer_seconds for row in rows]
    for row, ratio in zip(rows, ratios, strict=True):
        # A process that ends within milliseconds is gone before its memory can be read.
        memory = f"{row.ours.megabytes:.0f}" if row.ours.megabytes else ""
        theirs = " | " if math.isnan(ratio) else f"{row.peer_seconds:.3g} | {ratio:.2g}"
        print(f"| {row.job} | {row.ours.seconds:.3g} | {memory} |" + f" {row.peer} | {theirs} |" * has_peer)
    known = [ratio for ratio in ratios if ratio > 0]
    mean = f"| Geometric mean | | | | | {statistics.geometric_mean(known):.2g} |\n" if len(known) > 3 else ""
    print(mean, flush=True)
