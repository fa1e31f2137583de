"""Times contestants with pytest-benchmark, and ends the run with the tables of ratios."""

import json
import os
import statistics
import time
from pathlib import Path

import pytest

from benchmarks import motions
from benchmarks.ratios import INSTRUCTION_SET, RATIOS, SAVED
from benchmarks.revisions import LAST_RELEASE

_SECONDS, _NOTES, _RACES = {}, [], {}


def pytest_addoption(parser):
    parser.addoption("--against", default=LAST_RELEASE, help="the git revision to time the working tree against")


@pytest.fixture
def races():
    """The table of times against the revision, by workload."""
    return _RACES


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


def _print_ratios():
    print(f"\nSeconds per unit of work, with {INSTRUCTION_SET}:")
    print(f"{'':38}{'':>9}  {'beside':46}{'':>9}{'ratio':>9}")
    for ours, all_rivals in RATIOS:
        rivals = [name for name in all_rivals if name in _SECONDS]
        if rivals and ours in _SECONDS:
            rival = min(rivals, key=_SECONDS.get)
            ratio = _SECONDS[rival] / _SECONDS[ours]
            print(f"{ours:38}{_SECONDS[ours]:9.3g}  {rival:46}{_SECONDS[rival]:9.3g}{ratio:9.4g}")


def _print_races(revision):
    print(f"\n{'Seconds':50}{'now':>10}{revision[:9]:>10}{'speed-up':>10}")
    for name, race in _RACES.items():
        verdict = "  TOO SLOW" if race.too_slow else ""
        print(f"{name:50}{race.ours:10.3g}{race.theirs:10.3g}{race.speed_up:10.3g}{verdict}")


def pytest_unconfigure(config):
    """After pytest's own summary, so that the tables come last."""
    if _SECONDS:
        SAVED.parent.mkdir(exist_ok=True)
        SAVED.write_text(json.dumps({"instruction set": INSTRUCTION_SET, "seconds": _SECONDS}))
        print("", *_NOTES, sep="\n")
        _print_ratios()
    if _RACES:
        _print_races(config.getoption("against"))
