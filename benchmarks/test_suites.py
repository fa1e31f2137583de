"""The guard that needs nothing else installed: 10,000 distinct synthetic records in memory, on one thread.

The plain loops take every hundredth record. The unit of work is an oscillator-step, or a bridge's sample.
"""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import bridgeseis as bs
from benchmarks import motions, plain
from bridgeseis.examples import example_model

pytestmark = pytest.mark.filterwarnings("ignore:.* still (moving|growing)")


@pytest.fixture(scope="module")
def suite(full_size):
    return motions.synthetic_suite(full_size(10_000))


def race(in_turns, suite, oscillators, ours, name, loop):
    work = dict.fromkeys(ours, oscillators * sum(map(len, suite))) | {name: oscillators * sum(map(len, suite[::100]))}
    return in_turns({**ours, name: lambda: np.array([loop(record) for record in suite[::100]])}, per=work, rounds=2)


def exact_steps(periods):
    return {dt: plain.exact_steps(dt, periods, 0.05) for dt in (0.005, 0.01, 0.02)}


def test_elastic(in_turns, suite):
    periods = np.geomspace(0.1, 10, 200)
    steps = exact_steps(periods)
    ours = {
        f"10,000 records, {peaks}": lambda peaks=peaks: bs.response_spectrum(suite, periods, peaks=peaks, workers=1)
        for peaks in ("sampled", "continuous")
    }
    sampled, _, theirs = race(
        in_turns,
        suite,
        200,
        ours,
        "plain elastic loop",
        lambda r: plain.elastic(r.acc, r.dt, periods, 0.05, steps[r.dt]),
    )
    assert_allclose(sampled.sa[::100], theirs[:, 2], rtol=1e-8)


def test_clough(in_turns, suite):
    """The strengths are so low that all but a few oscillators yield."""
    periods, coefficients = np.geomspace(0.2, 1, 8), np.array([0.02, 0.04])
    grid = np.tile(periods, 2), 0.05, bs.G * np.repeat(coefficients, 8), 0.05
    ours = {
        "10,000 records, Clough": lambda: bs.ductility_spectrum(suite, periods, coefficients, substeps=1, workers=1)
    }
    found, theirs = race(in_turns, suite, 16, ours, "plain Clough loop", lambda r: plain.clough(r.acc, r.dt, *grid))
    assert np.mean(found.ductility > 1) > 0.99
    assert np.median(np.abs(found.peak_displacement[::100].reshape(theirs.shape) / theirs - 1)) < 0.01


def test_piers(in_turns, suite):
    bridge = example_model("girder_case1")
    piers = np.array([[pier.mass, pier.stiffness, pier.yield_force] for pier in bridge.piers]).T.copy()
    model = *piers, 0.05, 0.05, bridge.bearings.gap, bridge.bearings.stiffness, bridge.bearings.yield_force
    ours = {"10,000 records, piers": lambda: bridge.response(suite, substeps=4, workers=1)}
    found, theirs = race(in_turns, suite, 1, ours, "plain pier loop", lambda r: plain.girder(r.acc, r.dt, 4, *model))
    assert np.median(np.abs(found.peak_displacement[::100] / theirs - 1)) < 0.01


def test_rotd(in_turns, suite):
    """Of a tenth of the records, each paired with a delayed copy of itself."""
    periods, firsts = np.geomspace(0.01, 10, 100), suite[::10]
    steps, seconds = exact_steps(periods), [bs.Record(np.roll(r.acc, 100), r.dt) for r in firsts]
    ours = {"1,000 pairs, RotD": lambda: bs.rotd_spectrum(firsts, seconds, periods, peaks="sampled", workers=1)}
    found, theirs = race(
        in_turns,
        firsts,
        100,
        ours,
        "plain RotD loop",
        lambda r: plain.rotated(r.acc, np.roll(r.acc, 100), r.dt, steps[r.dt]),
    )
    assert_allclose(found.psa[::100, 1], np.median(theirs, axis=2) * (2 * np.pi / periods) ** 2, rtol=1e-8)


def test_frames(in_turns):
    """A plain frame program would be a long one, so the plain elastic loop stands in as a yardstick."""
    sway, ultimate = example_model("cable_stayed_600m"), example_model("cable_stayed_600m_ultimate")
    periods, acc = np.geomspace(0.1, 10, 100), np.sin(np.arange(10_000.0))
    steps = plain.exact_steps(0.01, periods, 0.05)
    _, collapse, _ = in_turns(
        {
            "a frame's modes": lambda: sway.response(mass_fraction=0.95),
            "a frame's collapse": ultimate.ultimate,
            "a million plain elastic steps": lambda: plain.elastic(acc, 0.01, periods, 0.05, steps),
        }
    )
    assert 2 < collapse.load_factor < 3
