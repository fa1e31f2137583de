"""A spectrum passes over the quiet parts of a record. A history takes every step plainly, and must agree with it."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bridgeseis as bs
from tests.motions import quake

RULES = [bs.Bilinear(), bs.Bilinear(post_yield=0.5), bs.Clough(), bs.Clough(unloading=0.4), bs.Takeda()]


def assert_as_the_history(record, period, reduction, rule, damping):
    coefficient = bs.response_spectrum(record, period, damping).psa / bs.G / reduction
    options = {"hysteresis": rule, "damping": damping}
    spectrum = bs.ductility_spectrum(record, period, coefficient, **options)
    history = bs.inelastic_history(record, period, float(coefficient), every_substep=True, **options)
    peaks = [np.abs(each).max() for each in (history.displacement, history.velocity, history.absolute_acceleration)]
    assert [spectrum.peak_displacement, spectrum.peak_velocity, spectrum.sa] == pytest.approx(peaks, rel=1e-8)
    assert spectrum.hysteretic_energy == pytest.approx(history.hysteretic_energy[-1], rel=1e-3)


@given(
    scales=st.lists(st.sampled_from([0.0, 0.01, 0.3, 0.7, 1.0]), min_size=2, max_size=3),
    period=st.floats(0.01, 0.6),
    reduction=st.floats(1.1, 4.0),
    rule=st.sampled_from(RULES),
    damping=st.sampled_from([0.05, 0.3]),
)
def test_bursts_of_any_size_in_any_order(scales, period, reduction, rule, damping):
    bursts = [scale * quake(seed, 300).acc for seed, scale in enumerate([scales[0], 1.0, *scales[1:]])]
    assert_as_the_history(bs.Record(np.concatenate([*bursts, np.zeros(2000)]), 0.01), period, reduction, rule, damping)


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("order", [1, -1])
def test_the_peak_velocity_may_come_while_nothing_yields(rule, order):
    """Resonance makes it, long before or after a slow push that barely yields the spring."""
    ringing = 0.05 * np.sin(2 * np.pi * np.arange(300) / 13.0) * np.hanning(300)
    parts = [ringing, np.zeros(200), np.hanning(600)][::order]
    assert_as_the_history(bs.Record(np.concatenate([*parts, np.zeros(500)]), 0.01), 0.13, 1.02, rule, 0.05)


@pytest.mark.parametrize("rule", RULES)
def test_an_oscillator_does_not_depend_on_what_shares_its_lanes(rule):
    coefficients = np.geomspace(0.02, 0.4, 16)
    together = bs.ductility_spectrum(quake(), 0.2, coefficients, hysteresis=rule)
    for k in (0, 7, 12):
        alone = bs.ductility_spectrum(quake(), 0.2, coefficients[k], hysteresis=rule)
        assert [alone[name] for name in alone.units] == pytest.approx(
            [together[name][k] for name in alone.units], rel=1e-11
        )
