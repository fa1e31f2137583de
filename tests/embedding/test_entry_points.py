"""The stable functions of bridgeseis_kernels, beside the Python library and the slow references."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import bridgeseis as bs
import bridgeseis_kernels as bk
from tests import slow_elastic
from tests.motions import quake

PEAKS = {"sampled": bk.SAMPLED, "peer": bk.PEER, "continuous": bk.CONTINUOUS}
RULES = [bs.Bilinear(), bs.Clough(), bs.Clough(reloading="modified", unloading=0.2), bs.Takeda()]
ACC = quake(samples=500).acc.copy()
GUARD = 64


def guarded(size):
    """Dirty memory, and the values on either side of it, which must stay as they are."""
    whole = np.full(size + 2 * GUARD, np.nan)
    return whole[GUARD:-GUARD], (whole[:GUARD], whole[-GUARD:])


def five(spectrum):
    return np.array([spectrum.sd, spectrum.sv, spectrum.sa, spectrum.psv, spectrum.psa])


def started_bank(periods, damping, peaks):
    state, guards = guarded(bk.stream_size(periods.size))
    assert bk.stream_start(state, 0.01, periods, np.full(periods.size, damping), PEAKS[peaks]) == bk.Status.OK
    return state, guards


def streamed(state, count):
    out = np.empty((5, count))
    assert bk.stream_peaks(state, out) == bk.Status.OK
    return out


@pytest.mark.parametrize("peaks", PEAKS)
@pytest.mark.parametrize("samples", [1, 2, 383, 384, 767, 768, 3000])
def test_an_elastic_spectrum_equals_the_librarys_and_stays_in_its_workspace(peaks, samples):
    acc, periods = quake(samples=3000).acc[-samples:].copy(), np.append(0.0, np.geomspace(0.005, 20, 600))
    (workspace, guards), out = guarded(bk.workspace_size(samples)), np.empty((5, periods.size))
    status = bk.response_spectrum(acc, 0.01, periods, np.full(periods.size, 0.03), PEAKS[peaks], workspace, out)
    assert status == bk.Status.OK
    assert_allclose(out, five(bs.response_spectrum(acc, periods, 0.03, dt=0.01, peaks=peaks)), rtol=1e-12)
    assert np.isnan(guards).all()


@pytest.mark.parametrize("rule", RULES, ids=repr)
@pytest.mark.parametrize(("damping_model", "substeps"), [("constant", None), ("tangent", 4)])
def test_a_yielding_spectrum_equals_the_librarys(rule, damping_model, substeps):
    periods = np.geomspace(0.05, 5, 530)
    (workspace, guards), out = guarded(bk.workspace_size(ACC.size)), np.empty((5, periods.size))
    oscillators = periods, np.full(periods.size, 0.05), np.full(periods.size, 0.1)
    options = int(damping_model == "tangent"), substeps or 0
    assert bk.inelastic_spectrum(ACC, 0.01, *oscillators, *rule.kernel_rule, *options, workspace, out) == bk.Status.OK
    expected = bs.ductility_spectrum(
        ACC, periods, 0.1, dt=0.01, hysteresis=rule, damping_model=damping_model, substeps=substeps
    )
    assert expected.ductility.min() < 1 < expected.ductility.max()
    names = ["peak_displacement", "peak_velocity", "sa", "residual_displacement", "hysteretic_energy"]
    rows = [
        bk.PEAK_DISPLACEMENT,
        bk.PEAK_VELOCITY,
        bk.PEAK_ACCELERATION,
        bk.RESIDUAL_DISPLACEMENT,
        bk.HYSTERETIC_ENERGY,
    ]
    assert_allclose(out[rows], [expected[name] for name in names], rtol=1e-12)
    assert np.isnan(guards).all()


def test_an_oscillator_that_slides_on_is_reported():
    one, out = np.ones(1), np.empty((5, 1))
    workspace = np.empty(bk.workspace_size(100))
    status = bk.inelastic_spectrum(
        np.ones(100), 0.01, one, 0 * one, 1e-6 * one, bk.BILINEAR, 0.0, 0.0, 0, 0, workspace, out
    )
    assert status == bk.Status.STILL_MOVING
    assert out[bk.PEAK_VELOCITY, 0] == pytest.approx(1.0, rel=0.01)


@pytest.mark.parametrize("peaks", PEAKS)
@given(seed=st.integers(0, 999), cuts=st.lists(st.integers(0, 700)), damping=st.sampled_from([0.0, 0.05, 0.3, 1.0]))
def test_streaming_in_any_pieces_equals_one_shot_at_every_stage(peaks, seed, cuts, damping):
    acc, periods = quake(seed, 700, smoothing=1 + seed % 20).acc.copy(), np.append(0.0, np.geomspace(0.00713, 10, 20))
    state, guards = started_bank(periods, damping, peaks)
    for start, end in itertools.pairwise([0, 1, *sorted(max(cut, 1) for cut in cuts), 700]):
        assert bk.stream_feed(state, acc[start:end]) == bk.Status.OK
        expected = five(bs.response_spectrum(acc[:end], periods, damping, dt=0.01, peaks=peaks))
        assert_allclose(streamed(state, periods.size), expected, rtol=1e-11)
    assert np.isnan(guards).all()


def test_a_bank_fed_sample_by_sample_equals_the_slow_reference_and_may_be_copied():
    state = started_bank(np.array([0.023]), 0.02, "continuous")[0]
    assert not streamed(state, 1).any()
    for k in range(ACC.size):
        assert bk.stream_feed(state, ACC[k : k + 1]) == bk.Status.OK
        state = np.append(np.zeros(k % 8), state)[k % 8 :]
    assert_allclose(streamed(state, 1)[:3, 0], slow_elastic.peaks(ACC, 0.01, 0.023, 0.02, "continuous"), rtol=1e-6)


def test_a_refused_piece_changes_nothing():
    state = started_bank(np.ones(1), 0.05, "continuous")[0]
    bk.stream_feed(state, ACC)
    before = state.copy()
    assert bk.stream_feed(state, np.array([9.0, np.nan])) == bk.Status.BAD_SAMPLE
    assert_array_equal(state, before)


@pytest.mark.parametrize("rule", RULES, ids=repr)
@given(moves=st.lists(st.tuples(st.floats(-0.1, 0.1), st.floats(-0.1, 0.1)), min_size=1, max_size=40))
def test_a_material_follows_its_rule_whatever_trials_were_rejected(rule, moves):
    state, guards = guarded(bk.material_size(rule.kernel_rule.kind))
    assert bk.material_start(state, *rule.kernel_rule, 1000.0, 10.0) == bk.Status.OK
    forces = []
    for rejected, accepted in moves:
        bk.material_trial(state, rejected)
        forces.append(bk.material_trial(state, accepted)[1])
        assert bk.material_commit(state) == bk.Status.OK
    expected = rule.forces([accepted for _, accepted in moves], stiffness=1000, yield_force=10)
    assert_allclose(forces, expected, rtol=1e-12, atol=1e-12)
    assert np.isnan(guards).all()


def test_a_materials_force_and_tangent_by_hand():
    state = np.empty(bk.material_size(bk.CLOUGH))
    bk.material_start(state, bk.CLOUGH, 0.1, 0.0, 1000.0, 10.0)
    assert bk.material_trial(state, 0.005) == pytest.approx((bk.Status.OK, 5, 1000))
    assert bk.material_trial(state, 0.03) == pytest.approx((bk.Status.OK, 12, 100))
    bk.material_commit(state)
    # Zero force at 0.018, then straight for the yield point at -0.01.
    assert bk.material_trial(state, 0.004) == pytest.approx((bk.Status.OK, -5, 10 / 0.028))


@pytest.mark.parametrize(
    ("name", "value", "status"),
    [
        ("acc", np.empty(0), "BAD_SIZE"),
        ("acc", np.array([0.0, np.nan]), "BAD_SAMPLE"),
        ("acc", np.array([-1e60]), "BAD_SAMPLE"),
        *[("dt", dt, "BAD_STEP") for dt in (0.0, np.nan, np.inf)],
        *[("periods", np.array([period]), "BAD_PERIOD") for period in (-1.0, 0.0, 1e-5, np.nan, 1e7)],
        *[("dampings", np.array([damping]), "BAD_DAMPING") for damping in (-0.1, np.nan, 101.0)],
        ("dampings", np.zeros(2), "BAD_SIZE"),
        ("strengths", np.ones(2), "BAD_SIZE"),
        *[("strengths", np.array([strength]), "BAD_SPRING") for strength in (0.0, np.nan)],
        ("hysteresis", 4, "BAD_OPTION"),
        ("post_yield", 1.0, "BAD_SPRING"),
        ("unloading", np.nan, "BAD_SPRING"),
        ("substeps", -1, "BAD_OPTION"),
        ("workspace", np.empty(100), "BAD_SIZE"),
        ("out", np.zeros((4, 1)), "BAD_SIZE"),
    ],
)
def test_bad_arguments_give_a_status_and_no_numbers(name, value, status):
    arguments = {"acc": ACC, "dt": 0.01, "periods": np.ones(1), "dampings": np.zeros(1), "strengths": np.ones(1)}
    arguments |= {"hysteresis": bk.CLOUGH, "post_yield": 0.0, "unloading": 0.0, "tangent": 0, "substeps": 0}
    arguments |= {"workspace": np.empty(bk.workspace_size(ACC.size)), "out": np.zeros((5, 1)), name: value}
    assert bk.inelastic_spectrum(*arguments.values()) == bk.Status[status]
    assert np.isnan(arguments["out"]).all()


def test_states_that_are_not_started_or_are_cut_short_are_refused():
    one, out = np.ones(1), np.zeros((5, 1))
    bank, spring = started_bank(one, 0.05, "peer")[0], np.empty(bk.material_size(bk.TAKEDA))
    assert bk.material_start(spring, bk.TAKEDA, 0.05, 0.4, 1.0, 1.0) == bk.Status.OK
    assert bk.material_trial(spring, np.inf)[0] == bk.material_commit(spring) == bk.Status.BAD_SAMPLE
    assert bk.stream_peaks(bank, np.zeros((5, 2))) == bk.Status.BAD_SIZE
    for state in (np.empty(0), np.zeros(9000), bank[:-1], spring[:-1]):
        assert bk.stream_feed(state, one) == bk.stream_peaks(state, out) == bk.Status.BAD_STATE
        assert bk.material_commit(state) == bk.material_trial(state, 1.0)[0] == bk.Status.BAD_STATE
    assert np.isnan(out).all()
    assert bk.stream_start(bank, 0.01, one, one, 3) == bk.Status.BAD_OPTION
    assert bk.material_start(spring, bk.TAKEDA, 0.05, 0.4, 0.0, 1.0) == bk.Status.BAD_SPRING
    assert bk.stream_feed(bank, one) == bk.material_commit(spring) == bk.Status.BAD_STATE
