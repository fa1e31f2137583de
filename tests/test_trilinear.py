"""The degrading trilinear Takeda rule, by itself and wherever a rule is taken."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bridgeseis as bs
import bridgeseis_kernels as bk
from tests.motions import quake
from tests.slow_hysteresis import Trilinear
from tests.test_hysteresis import divided, paths

RULE = bs.Takeda(crack=(0.1, 0.3))
rules = st.builds(
    bs.Takeda,
    post_yield=st.sampled_from([0, 0.05, 0.2]),
    unloading=st.sampled_from([0, 0.4, 1]),
    crack=st.sampled_from([(0.1, 0.3), (0.02, 0.6), (0.5, 0.55), (0.3, 0.8)]),
)
#: From paths that only crack to those that go far past yield.
sizes = st.sampled_from([0.02, 0.08, 0.15, 1])


@pytest.mark.parametrize(
    ("path", "forces"),
    [
        (
            [0.5, -0.05, -0.3, 0.2, 3, 1, -2, 1.5, 1.2, 1.8, -0.5, 1, 2.5, 4, 0],
            "0.611111 -0.224074 -0.455556 0.283041 1.1 -0.217402 -1.05 "
            "0.668928 0.440461 0.755143 -0.489187 0.410686 0.956309 1.15 -0.562283",
        ),
        ([2, 0.3, -0.5, 1, -1.5, 0], "1.05 -0.390373 -0.765528 0.483120 -1.025 0.203218"),
        ([3, -3, 2, -2, 1, -1.4, 1.5, 2.5], "1.1 -1.1 0.858538 -0.815957 0.565378 -0.599101 0.711958 0.979269"),
    ],
)
@pytest.mark.parametrize("sign", [1, -1])
def test_check_paths(path, forces, sign):
    found = RULE.forces(sign * 0.04 * np.array(path), stiffness=2.5e6 / 0.04, yield_force=2.5e6)
    assert sign * found / 2.5e6 == pytest.approx(np.array(forces.split(), float), abs=1e-6)


@given(rules, paths, sizes)
def test_agrees_with_a_plain_walk_in_steps_of_any_size(rule, path, size):
    expected = list(map(Trilinear(rule).move, size * path))
    assert rule.forces(size * path) == pytest.approx(expected, abs=1e-9)
    assert rule.forces(divided(size * path, 300))[299::300] == pytest.approx(expected, abs=1e-8)


@given(paths, st.sampled_from([0, 0.4, 1]))
def test_without_a_crack_point_it_is_the_bilinear_rule(path, unloading):
    vanishing = bs.Takeda(unloading=unloading, crack=(1e-14, 3e-14))
    assert vanishing.forces(path) == pytest.approx(bs.Takeda(unloading=unloading).forces(path), abs=1e-12)


@pytest.mark.parametrize(
    ("crack", "cause"),
    [
        ((0.1, 1.2), "below yield"),
        ((0, 0.3), "below yield"),
        ((0.3, 0.1), "displacement first"),
        ((0.001, 0.3), "100 times"),
        ((0.1, 0.97), "above post_yield"),
        (0.3, "a displacement and a force"),
        ((0.1, np.nan), "finite"),
    ],
)
def test_a_skeleton_whose_slopes_do_not_fall_is_refused_here_and_when_embedded(crack, cause):
    with pytest.raises(bs.InputError, match=f"^crack.*{cause}"):
        bs.Takeda(crack=crack)
    if isinstance(crack, tuple):
        state = np.empty(bk.material_size(bk.TRILINEAR_TAKEDA))
        assert bk.material_start_trilinear(state, 0.05, 0.4, *map(float, crack), 1.0, 1.0) == bk.Status.BAD_SPRING


def slow_peak(record, period, coefficient, damping=0.05, parts=20):
    """By central differences, with a constant damper."""
    omega, dt, spring = 2 * np.pi / period, record.dt / parts, Trilinear(RULE)
    strength = coefficient * bs.G
    before = now = peak = 0.0
    for ground in np.interp(np.arange(len(record) * parts) * dt, record.time, record.acc):
        force = strength * spring.move(now * omega**2 / strength)
        drag = damping * omega * dt
        before, now = now, (2 * now - (1 - drag) * before - dt * dt * (force + ground)) / (1 + drag)
        peak = max(peak, abs(now))
    return peak


@pytest.mark.parametrize(("coefficient", "ductilities"), [(0.08, (2, 30)), (1.0, (0.1, 1)), (20, (0, 0.1))])
def test_spectrum_and_history_of_a_spring_that_yields_only_cracks_or_does_neither(coefficient, ductilities):
    record = quake(samples=600)
    spectrum = bs.ductility_spectrum(record, 0.4, coefficient, hysteresis=RULE)
    history = bs.inelastic_history(record, 0.4, coefficient, hysteresis=RULE, every_substep=True)
    assert ductilities[0] < spectrum.ductility < ductilities[1]
    expected = slow_peak(record, 0.4, coefficient)
    assert (spectrum.peak_displacement, np.abs(history.displacement).max()) == pytest.approx([expected] * 2, rel=3e-3)
    assert history.energy_error < 5e-3


@pytest.mark.parametrize("model", ["constant", "tangent"])
def test_the_exact_values_of_an_uncracked_spring_meet_the_integrated_ones(model):
    root = np.sqrt(3)
    uncracked = bs.response_spectrum(quake(), 0.5 / root, 0.05 * root if model == "tangent" else 0.05 / root)
    coefficients = uncracked.psa / 0.3 / bs.G * np.array([0.9999, 1.0001])
    found = bs.ductility_spectrum(quake(), 0.5, coefficients, hysteresis=RULE, damping_model=model)
    assert found.ductility == pytest.approx([0.1, 0.1], rel=5e-3)
    assert found.sa == pytest.approx([uncracked.sa] * 2, rel=5e-3)


def test_required_strengths_give_their_ductilities_and_no_higher_one_does():
    record, targets = quake(samples=600), [1, 2, 5]
    found = bs.strength_spectrum(record, 0.4, targets, hysteresis=RULE)
    assert found.reduction_factor == pytest.approx(
        bs.response_spectrum(record, 0.4).psa / bs.G / found.yield_coefficient
    )
    for target, coefficient, length in zip(targets, found.yield_coefficient, found.yield_displacement, strict=True):
        assert slow_peak(record, 0.4, coefficient) / length == pytest.approx(target, rel=5e-3)
        stronger = bs.ductility_spectrum(record, 0.4, coefficient * np.geomspace(1.04, 20, 99), hysteresis=RULE)
        assert stronger.ductility.max() < target


def test_a_saved_result_knows_its_crack_point(tmp_path):
    bs.ductility_spectrum(quake(), 0.4, 0.1, hysteresis=RULE).save(tmp_path / "out.csv")
    assert bs.load_result(tmp_path / "out.csv").options["hysteresis"] == RULE


@given(paths, sizes)
def test_the_embedded_material_follows_it_whatever_trials_were_rejected(path, size):
    state, spring = np.full(bk.material_size(bk.TRILINEAR_TAKEDA), np.nan), Trilinear(RULE)
    assert bk.material_start_trilinear(state, 0.05, 0.4, 0.1, 0.3, 1000.0, 10.0) == bk.Status.OK
    assert bk.material_trial(state, 1e-4) == pytest.approx((bk.Status.OK, 0.3, 3000))
    assert bk.material_trial(state, 5e-3) == pytest.approx((bk.Status.OK, 3 + 7 * 4 / 9, 7000 / 9))
    for displacement in size * path:
        bk.material_trial(state, -0.03 * displacement)
        assert bk.material_trial(state, 0.01 * displacement)[1] == pytest.approx(10 * spring.move(displacement))
        bk.material_commit(state)


def test_the_entry_points_without_a_crack_point_refuse_it():
    state = np.empty(bk.material_size(bk.TRILINEAR_TAKEDA))
    assert bk.material_start(state, *RULE.kernel_rule, 1.0, 1.0) == bk.Status.BAD_OPTION
    assert bk.material_start_trilinear(state[:-1], 0.05, 0.4, 0.1, 0.3, 1.0, 1.0) == bk.Status.BAD_SIZE


@pytest.mark.parametrize("model", ["constant", "tangent"])
def test_the_embedded_spectrum_equals_the_librarys(model):
    acc, periods = quake(samples=500).acc.copy(), np.geomspace(0.05, 30, 40)
    workspace, out = np.empty(bk.workspace_size(acc.size)), np.empty((5, 40))
    oscillators, rule = (periods, np.full(40, 0.05), np.full(40, 0.1)), (0.05, 0.4, 0.1, 0.3, int(model == "tangent"))
    assert bk.inelastic_spectrum_trilinear(acc, 0.01, *oscillators, *rule, 0, workspace, out) == bk.Status.OK
    expected = bs.ductility_spectrum(acc, periods, 0.1, dt=0.01, hysteresis=RULE, damping_model=model)
    assert expected.ductility.min() < 0.1 < 1 < expected.ductility.max()
    assert out[bk.PEAK_DISPLACEMENT] == pytest.approx(expected.peak_displacement, rel=1e-12)
    assert out[bk.HYSTERETIC_ENERGY] == pytest.approx(expected.hysteretic_energy, rel=1e-12)
