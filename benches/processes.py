"""Runs programs, and measures their time and memory."""

import json
import os
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

RESREPL = os.environ.get("RESREPL", "target/release/resrepl")
GP = ["gp", "-q", "-D", "colors=no"]
T = TypeVar("T")
REPEATS = 5
ENOUGH_SECONDS = 2.0


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    output: str
    succeeded: bool


def resident_peak(pid: int) -> float:
    """Linux's high-water mark, in megabytes. Unlike `wait4`'s, it does not count the process that forked this one."""
    try:
        with open(f"/proc/{pid}/status") as status:
            return next((int(line.split()[1]) / 1024 for line in status if line.startswith("VmHWM")), 0.0)
    except OSError:
        return 0.0


def run(command: list[str], text: str = "", timeout: float = 600) -> Run:
    with (
        tempfile.TemporaryDirectory() as home,
        tempfile.TemporaryFile("w+") as out,
        tempfile.TemporaryFile("w+") as source,
    ):
        source.write(text)
        source.seek(0)
        environment = os.environ | {"XDG_DATA_HOME": home}
        start, peak, ended = time.perf_counter(), [0.0], threading.Event()
        process = subprocess.Popen(
            command, stdin=source, stdout=out, stderr=subprocess.DEVNULL, env=environment, start_new_session=True
        )

        def watch() -> None:
            while not ended.wait(0.005):
                peak[0] = max(peak[0], resident_peak(process.pid))
                if time.perf_counter() - start > timeout:
                    os.killpg(process.pid, signal.SIGKILL)
                    return

        threading.Thread(target=watch).start()
        status = process.wait()
        seconds = time.perf_counter() - start
        ended.set()
        out.seek(0)
        return Run(seconds, peak[0], out.read(), status == 0)


def best(job: Callable[[], Run], repeats: int = REPEATS) -> Run:
    """The fastest of a few runs, or the only one if it is slow or fails."""
    runs = [job()]
    while len(runs) < repeats and runs[-1].succeeded and sum(each.seconds for each in runs) < ENOUGH_SECONDS:
        runs.append(job())
    fastest = min(runs, key=lambda each: each.seconds)
    return Run(fastest.seconds, max(each.megabytes for each in runs), fastest.output, fastest.succeeded)


def timed(job: Callable[[], T]) -> tuple[float, T]:
    """The same for a job within this process."""
    results: list[T] = []

    def once() -> Run:
        start = time.perf_counter()
        results[:] = [job()]
        return Run(time.perf_counter() - start, 0, "", True)

    return best(once).seconds, results[0]


def values(script: str) -> list[Any]:
    """What a script prints."""
    done = run([RESREPL, "--json"], script)
    assert done.succeeded, f"resrepl failed on: {script[:200]}"
    return [json.loads(line) for line in done.output.splitlines()]


def statement(setup: str, job: str, then: str) -> tuple[Run, Any]:
    """The time of one statement alone, by `:time`, with the peak memory of the whole process; and a value after it."""
    with tempfile.NamedTemporaryFile("w", suffix=".res") as script:
        script.write(setup)
        script.flush()

        def once() -> Run:
            done = run([RESREPL, "--json", "-i", script.name], f":time {job}\n{then}\n")
            seconds, value = done.output.replace("res> ", "").splitlines()
            return Run(float(seconds.split()[0]), done.megabytes, value, done.succeeded)

        fastest = best(once, 3)
    return fastest, json.loads(fastest.output)
