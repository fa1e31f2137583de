"""Answers each workload's name with one turn's seconds: python -m benchmarks.contestant ROOT SCRATCH."""

import functools
import statistics
import sys
import time
import warnings
from pathlib import Path

import bridgeseis
from benchmarks.workloads import WORKLOADS

#: A quick workload is repeated for this long and its median taken, so that luck between disturbances gains nothing.
_SHORTEST_TURN = 0.05


@functools.cache
def prepared(name, scratch):
    """The workload's function, with its kernels compiled."""
    work = WORKLOADS[name].prepare(scratch)
    if WORKLOADS[name].warm_up:
        work()
    return work


def turn(work):
    times = []
    while sum(times) < _SHORTEST_TURN:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


if __name__ == "__main__":
    root, scratch = map(Path, sys.argv[1:])
    if Path(bridgeseis.__file__).resolve().parent != (root / "src" / "bridgeseis").resolve():
        sys.exit(f"imported {bridgeseis.__file__}, and not the source in {root}")
    warnings.simplefilter("ignore")
    for line in sys.stdin:
        name = line.strip()
        print(turn(prepared(name, scratch)) / WORKLOADS[name].per, flush=True)
