import numpy as np
import pytest

import bridgeseis as bs
from bridgeseis import design
from tests.motions import quake, step_load
from validation import takada


@pytest.fixture(scope="module")
def study():
    suite = [quake(k, peak=peak) for k, peak in enumerate([0.2, 0.3, 0.5, 2.0, 1.0])]
    return design.mean_spectra(suite, directions=["horizontal"] * 4 + ["vertical"])


@pytest.mark.parametrize(
    ("kind", "expected"),
    [("equation1", [2, 1.8521, 1.1492]), ("pseudo", [2, 1.8545, 1.2538]), ("absolute", [2, 1.8588, 1.3635])],
)
def test_sudden_constant_acceleration(kind, expected):
    result = design.dynamic_coefficients(step_load().scaled(3), 1.0, [0, 0.05, 0.4], kind=kind)
    assert result.beta == pytest.approx(expected, abs=1e-4)
    assert result.alpha == pytest.approx(result.beta / (2 * np.pi))


def test_groups_peaks_and_means(study):
    assert study.groups == {"I": [0, 1], "II": [2, 3], "III": [0, 1, 2, 3], "IV": [4]}
    beta = study.coefficients.beta
    assert study.curves.beta[2] == pytest.approx(beta[:4].mean(axis=0))
    assert study.curves.geometric_beta[0] == pytest.approx(np.sqrt(beta[0] * beta[1]))
    assert study.group_peaks.beta_max[1] == pytest.approx(beta[2:4].max(axis=-1).mean(axis=0))
    at_peak = design.dynamic_coefficients(quake(3), study.peaks.period_of_max[3, 2], 0.05).beta
    assert study.peaks.beta_max[3, 2] == pytest.approx(at_peak)


def test_envelope_bounds_the_mean_and_touches_it_on_both_branches(study):
    mean, periods = study.curves.beta[2], study.curves.periods
    envelope = study.design_curve().beta(periods, study.curves.damping)
    assert envelope == pytest.approx(study.curves.envelope[2])
    assert np.all(envelope >= mean * (1 - 1e-12))
    assert envelope.max(axis=1) == pytest.approx(mean.max(axis=1))
    assert envelope[:, -1] * periods[-1] == pytest.approx((mean * periods).max(axis=1))


def test_unknown_direction_warns():
    with pytest.warns(bs.InputWarning, match="no direction"):
        assert list(design.mean_spectra(quake(), [1.0]).groups) == ["II", "III"]


def test_coefficients_use_each_direction_s_acceleration():
    found = design.seismic_coefficients([("a", 1.83), ("b", 1.83, 0.02, "vertical")])
    assert found.coefficient == pytest.approx([2 / bs.G, 1 / bs.G])
    assert list(found.to_pandas().columns[:4]) == ["member", "direction", "period_s", "damping"]


def test_paper_s_horizontal_coefficients_and_geometric_means():
    chosen = [way == "H" and "caisson" not in name for name, way, *_ in takada.WORKED]
    residuals = (np.array([row[3] for row in takada.WORKED]) / takada.coefficients() - 1)[chosen]
    assert residuals.size == 17
    assert np.sqrt(np.mean(residuals**2)) < 0.02
    assert takada.means().geometric_beta_max[2] == pytest.approx([9.520, 4.553, 3.229, 2.325, 1.654, 1.166], abs=1e-3)


def test_recovered_curve_warns_outside_its_evidence():
    with pytest.warns(bs.InputWarning, match="evidence from 1.15"):
        assert design.takada().beta(0.2, 0.02) == pytest.approx(4.77)
    with pytest.raises(bs.InputError, match="known for 0.02, 0.05 only"):
        design.takada()(2.0, 0.1)


def test_caisson_period():
    periods = [design.caisson_rocking_period(100, height, 392e6) for height in (100, 150)]
    assert periods == pytest.approx([1.88, 3.26], abs=0.005)


def test_suite_statistics():
    suite = [quake().scaled(factor) for factor in (1, 2, 4, 10)]
    one, spectra = bs.response_spectrum(quake(), [0.2, 1]).sd, bs.response_spectrum(suite, [0.2, 1])
    found = spectra.statistics("sd", by=["a", "a", "a", "b"], percentiles=[50, 75])
    assert (found.dims, found.units["mean"], found.units["dispersion"]) == (("group", "period"), "m", "")
    expected = {"mean": 7 / 3, "geometric_mean": 2, "std": np.sqrt(7 / 3), "maximum": 4, "p50": 2, "p75": 3}
    for name, factor in expected.items():
        assert getattr(found, name)[0] == pytest.approx(factor * one)
    assert found.dispersion[0] == pytest.approx(np.log(2))
    assert np.isnan(found.std[1]).all()
    assert spectra.statistics("sd").minimum == pytest.approx(one)
