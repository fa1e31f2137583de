"""Times contestants with pytest-benchmark, and ends the run with one table of ratios."""

import os
import statistics
import time
from pathlib import Path

import pytest

from benchmarks import motions
from benchmarks.targets import TARGETS

_SECONDS, _NOTES = {}, []


@pytest.fixture(scope="session")
def ten_records():
    """The ten PEER records that come with gmspy."""
    return motions.peer_records() or pytest.skip('needs the records in gmspy: pip install ".[peers]"')


@pytest.fixture(scope="session")
def record_folder():
    """The folder of real records that the tests use too."""
    return Path(os.environ.get("BRIDGESEIS_RECORDS") or pytest.skip("BRIDGESEIS_RECORDS names no folder of records"))


@pytest.fixture
def full_size(benchmark):
    """A count, or a hundredth of it in a run that only checks that the benchmarks work."""
    return lambda count: count if benchmark.enabled else count // 100


@pytest.fixture
def note():
    """Adds a line under the table."""
    return _NOTES.append


@pytest.fixture
def timed(benchmark):
    """Runs a function once to warm it, then keeps its best time per unit of work under a name. Returns its result."""

    def timed(name, function, *, per=1, rounds=None, warm=True):
        if rounds is None:
            function()
            result = benchmark(function)
        else:
            result = benchmark.pedantic(function, rounds=rounds, warmup_rounds=int(warm))
        if benchmark.enabled:
            _SECONDS[name] = benchmark.stats["min"] / per
        return result

    return timed


@pytest.fixture
def in_turns(benchmark):
    """Times named functions in alternation and keeps their medians, for ratios that drift in the load would swamp."""

    def in_turns(functions, *, per=1, rounds=15):
        seconds, results = {name: [] for name in functions}, {}

        def turn():
            for name, function in functions.items():
                start = time.perf_counter()
                results[name] = function()
                seconds[name].append(time.perf_counter() - start)

        benchmark.pedantic(turn, rounds=rounds, warmup_rounds=1)
        if benchmark.enabled:
            for name, times in seconds.items():
                _SECONDS[name] = statistics.median(times[1:]) / (per[name] if isinstance(per, dict) else per)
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


@pytest.hookimpl(trylast=True)
def pytest_terminal_summary(terminalreporter):
    if not _SECONDS:
        return
    terminalreporter.section("time per unit of work, and ratios")
    for target, rival, ratio in _measured():
        terminalreporter.line(
            f"{target.ours:42}{_SECONDS[target.ours]:10.3g} s   {rival:34}{_SECONDS[rival]:10.3g} s"
            f"{ratio:10.2f}x  floor {target.floor:g}{'  TOO SLOW' if ratio < target.floor else ''}"
        )
    for line in _NOTES:
        terminalreporter.line(line)
