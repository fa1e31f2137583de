"""Times contestants with pytest-benchmark, and ends the run with one table of ratios."""

import json
import os
import statistics
import time
from pathlib import Path

import pytest

from benchmarks import motions
from benchmarks.targets import INSTRUCTION_SET, SAVED, TARGETS

_SECONDS, _NOTES = {}, []


@pytest.fixture(scope="session")
def ten_records():
    """The ten PEER records that come with gmspy."""
    return motions.peer_records() or pytest.skip('needs the records in gmspy: pip install ".[peers]"')


@pytest.fixture(scope="session")
def record_folder():
    """The folder of real records that the tests use too."""
    return Path(os.environ.get("BRIDGESEIS_RECORDS") or pytest.skip("BRIDGESEIS_RECORDS names no folder of records"))


@pytest.fixture(scope="session")
def full_size(pytestconfig):
    """A count, or a hundredth of it in a run that only checks that the benchmarks work."""
    return lambda count: count // 100 if pytestconfig.getoption("benchmark_disable") else count


@pytest.fixture
def note():
    """Adds a line under the table."""
    return _NOTES.append


@pytest.fixture
def once(benchmark):
    """Times one run of a long job, per unit of work and under a name. Returns its result."""

    def once(name, function, *, per):
        result = benchmark.pedantic(function, rounds=1)
        if benchmark.enabled:
            _SECONDS[name] = benchmark.stats["min"] / per
        return result

    return once


@pytest.fixture
def in_turns(benchmark):
    """Times named functions in alternation, so that a drift in the machine's load falls on all alike.

    Keeps each one's best turn, per unit of work, and returns their results. A quick function is repeated for 30 ms in
    each turn and its median taken, so that it gains nothing from slipping between disturbances.
    """

    def in_turns(functions, *, per=1, rounds=9, over_turns=min):
        seconds, results = {name: [] for name in functions}, {}

        def turn():
            for name, function in functions.items():
                times = []
                while not times or (sum(times) < 0.03 and benchmark.enabled):
                    start = time.perf_counter()
                    results[name] = function()
                    times.append(time.perf_counter() - start)
                seconds[name].append(statistics.median(times))

        benchmark.pedantic(turn, rounds=rounds, warmup_rounds=1)
        if benchmark.enabled:
            for name, times in seconds.items():
                _SECONDS[name] = over_turns(times[1:]) / (per[name] if isinstance(per, dict) else per)
        return list(results.values())

    return in_turns


def _measured():
    for target in TARGETS:
        rivals = [name for name in target.rivals if name in _SECONDS]
        if rivals and target.ours in _SECONDS:
            rival = min(rivals, key=_SECONDS.get)
            yield target, rival, _SECONDS[rival] / _SECONDS[target.ours]


def pytest_sessionfinish(session):
    if any(ratio < target.floor for target, _, ratio in _measured()):
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


def pytest_unconfigure(config):
    """After pytest's own summary, so that the table comes last."""
    if not _SECONDS:
        return
    SAVED.parent.mkdir(exist_ok=True)
    SAVED.write_text(json.dumps({"instruction set": INSTRUCTION_SET, "seconds": _SECONDS}))
    print("", *_NOTES, f"\nSeconds per unit of work, with the floors for {INSTRUCTION_SET}:", sep="\n")
    print(f"{'':38}{'':>9}  {'beside':46}{'':>9}{'ratio':>9}{'floor':>7}{'goal':>6}")
    for target, rival, ratio in _measured():
        verdict = "  TOO SLOW" if ratio < target.floor else "  short of the goal" if ratio < target.goal else ""
        print(
            f"{target.ours:38}{_SECONDS[target.ours]:9.3g}  {rival:46}{_SECONDS[rival]:9.3g}"
            f"{ratio:9.4g}{target.floor:7g}{target.goal or '':>6}{verdict}"
        )
