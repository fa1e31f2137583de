import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import bridgeseis as bs
from bridgeseis_kernels.inelastic import hysteresis as kernel
from tests import opensees_models, slow_hysteresis

PATH = [4, -3, 2, 1.5, 2.5, 0.5, 2, 3, 5, 0]
ratios, exponents = st.sampled_from([0, 0.05, 0.3]), st.sampled_from([0, 0.2, 0.5, 1])
degrading = st.builds(
    bs.Clough, post_yield=ratios, unloading=exponents, reloading=st.sampled_from(["original", "modified"])
) | st.builds(bs.Takeda, post_yield=ratios, unloading=exponents)
rules = degrading | st.builds(bs.Bilinear, post_yield=ratios)


def random_path(seed, legs=60):
    """Large swings and many partial reversals."""
    random = np.random.default_rng(seed)
    path = [random.uniform(-3, 3)]
    for _ in range(legs):
        path.append(random.uniform(-10, 10) if random.random() < 0.15 else 0.8 * path[-1] + random.normal(0, 1.5))
    return np.array(path)


paths = st.integers(0, 10**6).map(random_path)


def divided(path, parts):
    return np.interp(np.arange(1, len(path) * parts + 1) / parts, np.arange(len(path) + 1), [0, *path])


@pytest.mark.parametrize(
    ("rule", "inner", "last"),
    [
        (bs.Clough(post_yield=0.1), [0.851724, 0.351724, 0.963793, -0.274116, 0.494019, 0.897010], -0.654545),
        (
            bs.Clough(post_yield=0.1, reloading="modified"),
            [0.851724, 0.351724, 0.963793, -0.274116, 0.684576, 1.075862],
            -0.654545,
        ),
        (
            bs.Clough(post_yield=0.1, unloading=0.4),
            [0.793945, 0.506771, 0.920459, -0.122355, 0.514531, 0.907265],
            -0.525196,
        ),
        (bs.Takeda(post_yield=0.1), [0.793945, 0.506771, 0.920459, -0.122355, 0.666206, 1.046973], -0.525196),
    ],
)
def test_check_path_tells_the_rules_apart(rule, inner, last):
    assert rule.forces(PATH) == pytest.approx([1.3, -1.2, *inner, 1.4, last], abs=1e-6)


def test_check_path_of_a_pier_in_any_units():
    path = np.array([1, 3, 1.9, 0, -2, 0, 1, 0.8, 1, 3, 4])
    forces = [1, 1.1, 0, -0.655172, -1.05, 0.264557, 0.543038, 0.343038, 0.543038, 1.1, 1.15]
    assert bs.Clough().forces(path * 0.02, stiffness=5e7, yield_force=1e6) / 1e6 == pytest.approx(forces, abs=1e-6)


def test_bilinear_loop_is_a_parallelogram():
    assert bs.Bilinear(post_yield=0.1).forces([3, 1, -3, 0]) == pytest.approx([1.2, -0.8, -1.2, 0.9])


@pytest.mark.parametrize("parts", [1, 1000])
def test_a_step_across_zero_force_changes_slope_there(parts):
    forces = bs.Clough(post_yield=0).forces(divided([3, 0.5, -1], parts))[parts - 1 :: parts]
    assert forces == pytest.approx([1, -0.5, -1])


@pytest.mark.parametrize("reloading", ["original", "modified"])
def test_partial_unloading_is_retraced(reloading):
    assert bs.Clough(post_yield=0, reloading=reloading).forces([3, -3, 1, 0.9, 1])[-1] == pytest.approx(0.6)


@pytest.mark.parametrize("kind", range(4))
def test_a_rejected_trial_leaves_no_trace(kind):
    rule, memory = kernel.Rule(kind, 0.0, 0.0), np.zeros(kernel.MEMORY_SIZE)
    committed = kernel.trial(rule, kernel.at_rest(0.0), 0.5, memory)
    assert kernel.trial(rule, committed, 3.0, memory).force == 1.0
    assert kernel.trial(rule, committed, -3.0, memory).force == -1.0
    again = kernel.trial(rule, committed, 0.5, memory)
    assert (again.force, again.tangent) == (0.5, 1.0)


@given(rules, paths)
def test_one_step_a_leg_equals_a_thousand(rule, path):
    assert rule.forces(divided(path, 1000))[999::1000] == pytest.approx(rule.forces(path), abs=1e-8)


@given(rules, paths)
def test_no_energy_comes_out_between_two_states_of_zero_force(rule, path):
    d = np.append(0, divided(path, 1000))
    f = rule.forces(d)
    work = np.cumsum(0.5 * (f[1:] + f[:-1]) * np.diff(d))
    assert work.min() > -1e-4
    assert np.all(np.diff(f) * np.diff(d) >= -1e-12)


@given(degrading, paths)
@example(bs.Clough(post_yield=0.3, unloading=0.5), random_path(127))  # unloads above the line that it came in on
def test_agrees_with_a_plain_walk_along_the_corners(rule, path):
    assert rule.forces(path) == pytest.approx(slow_hysteresis.forces(rule, path), abs=1e-9)


@pytest.mark.parametrize(
    ("rule", "parts", "tolerance"),
    [
        (bs.Bilinear(), 20, 1e-12),
        (bs.Clough(), 100, 1e-12),
        (bs.Clough(unloading=0.4), 2000, 5e-3),  # Hysteretic errs by about a step where the force crosses zero
        (bs.Clough(reloading="modified"), 2000, 1e-6),
    ],
)
def test_agrees_with_opensees(rule, parts, tolerance):
    for seed in range(3):
        path = divided(random_path(seed), parts)
        assert np.abs(rule.forces(path) - opensees_models.forces(rule, path)).max() < tolerance


@pytest.mark.parametrize(
    "make",
    [
        lambda: bs.Clough(post_yield=1),
        lambda: bs.Bilinear(post_yield=-0.1),
        lambda: bs.Takeda(unloading=1.5),
        lambda: bs.Clough(reloading="modifed"),
        lambda: bs.Clough().forces([1, np.nan]),
        lambda: bs.Clough().forces([1], stiffness=0),
    ],
)
def test_bad_parameters_are_refused(make):
    with pytest.raises(bs.InputError):
        make()
