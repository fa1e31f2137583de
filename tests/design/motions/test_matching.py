"""Fits are checked here at periods that have nothing to do with those that were fitted."""

import pickle

import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid

import bridgeseis as bs
from bridgeseis import design
from tests.motions import quake

L2 = design.road_bridge()


def misfit(records, target, damping=0.05, period_range=(0.1, 5), count=4999):
    periods = np.geomspace(*period_range, count)
    return bs.response_spectrum(records, periods, damping)[target.quantity] / target(periods, damping) - 1


def rms(values):
    return np.sqrt(np.mean(values**2, axis=-1))


def displacement(record):
    velocity = cumulative_trapezoid(record.acc, dx=record.dt, initial=0)
    return cumulative_trapezoid(velocity, dx=record.dt, initial=0)


def assert_is_reported(result, errors):
    assert result.max_misfit == pytest.approx(np.abs(errors).max(), abs=0.005)
    assert result.rms_misfit == pytest.approx(rms(errors), abs=0.0005)


def assert_fits(errors):
    assert np.abs(errors).max() <= 0.10
    assert rms(errors) <= 0.03


@pytest.mark.parametrize(("damping", "period_range"), [(0.005, (0.2, 2)), (0.02, (0.1, 5)), (0.05, (0.05, 8))])
def test_a_match_fits_and_is_judged_between_its_periods(damping, period_range):
    target = design.building_law(ground=2)
    result = design.match(quake(samples=3000), target, damping=damping, period_range=period_range)
    errors = misfit(result.record, target, damping, period_range)
    assert_fits(errors)
    assert_is_reported(result, errors)
    assert result.converged
    assert result.misfit.shape == (100,)
    assert result.record.meta["matched_periods"] == period_range


def test_a_knet_record_at_light_damping(real_records):
    target = design.building_law(ground=2)
    result = design.match(bs.read_record(real_records / "knet/AOM0170806140843.NS"), target, damping=0.02)
    errors = misfit(result.record, target, 0.02)
    assert_fits(errors)
    assert_is_reported(result, errors)


def test_a_spike_of_the_target_between_the_fitted_periods_is_not_missed():
    below, above = np.geomspace(0.1, 5, 199)[100:102]
    spiked = design.table([0.1, below, np.sqrt(below * above), above, 5], [5, 5, 10, 5, 5])
    with pytest.warns(bs.InputWarning, match="falls short"):
        result = design.match(quake(), spiked)
    assert not result.converged
    assert result.max_misfit == pytest.approx(np.abs(misfit(result.record, spiked, count=20000)).max(), abs=0.01)


def test_a_target_warns_once():
    with pytest.warns(bs.InputWarning, match="up to 4 s") as caught:
        design.match(quake(), design.eurocode8(2.5), damping=0.02)
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("damping", "period_range", "duration", "dt"),
    [(0.02, (0.1, 5), 30, 0.01), (0.05, (0.1, 20), 120, 0.01), (0.05, (0.04, 8), 48, 0.005)],
)
def test_a_simulation_fits_between_its_periods(damping, period_range, duration, dt):
    record = design.simulate(L2, damping=damping, period_range=period_range, duration=duration, dt=dt)
    assert_fits(misfit(record, L2, damping, period_range, 1997))
    assert record.meta["matched_periods"] == period_range


def test_a_seed_gives_the_motion_of_version_0_1_0():
    assert design.simulate(design.road_bridge(ground="I"), seed=2).acc[[500, 1000, 2000]] == pytest.approx(
        [3.73383, -4.10954, 0.55258], abs=1e-3
    )


@pytest.mark.parametrize("target", [L2, design.building_law(ground=3)], ids=repr)
def test_padding_stays_still(target):
    record = quake()
    padded = record.with_samples(np.pad(record.acc, (2000, 4000)))
    matched = design.match(padded, target).record
    assert_fits(misfit(matched, target))
    assert not matched.acc[:2000].any()
    assert np.abs(displacement(matched)[-2000:]).max() < 1e-4


def test_a_lead_in_that_drifts_is_brought_to_rest():
    noise = 1e-3 * np.random.default_rng(0).standard_normal(5500)
    record = bs.Record(np.pad(quake().acc, (4000, 0)) + noise + 0.01, 0.01)  # the offset alone moves it 8 m in 40 s
    assert np.abs(displacement(design.match(record, L2).record)[:4000]).max() < 0.02


def test_kobe_is_as_quiet_before_its_shaking_as_it_was(real_records):
    record = bs.read_record(real_records / "peer_at2/RSN1106_KOBE_KJM000.AT2")
    before, after = (
        np.abs(displacement(each)[each.time <= 6]).max() for each in (record, design.match(record, L2).record)
    )
    assert after == pytest.approx(before, rel=0.3)


def test_a_jma_record_moves_no_more_before_its_shaking_than_if_it_were_scaled(real_records):
    record = bs.read(real_records / "jma_csv/Q4149CF2.csv")[0]
    scaled = record.scaled(np.exp(-np.log1p(misfit(record, L2)).mean()))
    before, after = (np.abs(displacement(each)[:1900]).max() for each in (scaled, design.match(record, L2).record))
    assert after <= before


def test_a_kiknet_record_that_drifts_is_still_before_its_shaking(real_records):
    matched = design.match(bs.read_record(real_records / "kiknet/ISKH012401011610.NS2"), L2).record
    assert np.abs(displacement(matched)[matched.time <= 120]).max() < 0.02


def test_part_of_a_match_has_its_own_misfit(tmp_path):
    result = design.match(quake(), L2, damping=0.02)
    periods = result.coords["period"]
    for part in (result.isel(period=slice(10, 30)), pickle.loads(pickle.dumps(result)).isel(period=slice(10, 30))):
        assert_is_reported(part, misfit(result.record, L2, 0.02, (periods[10], periods[29])))
    assert result.isel(period=7).max_misfit == pytest.approx(abs(result.misfit[7]))
    result.isel(period=7).plot(tmp_path / "one.png")


def test_a_saved_match_keeps_its_misfit_and_says_when_it_cannot(tmp_path):
    result = design.match(quake(), L2)
    result.save(tmp_path / "match.csv")
    loaded = bs.load_result(tmp_path / "match.csv")
    assert_is_reported(loaded, misfit(result.record, L2))
    with pytest.warns(bs.InputWarning, match="only at the periods that it lists"):
        assert loaded.isel(period=slice(10)).max_misfit == np.abs(result.misfit[:10]).max()


@pytest.mark.parametrize("damping", [0.005, 0.05])
def test_scaling_is_judged_between_its_periods(damping):
    result = design.scale([quake(1), quake(2, smoothing=30)], L2, damping=damping)
    errors = misfit(result.records, L2, damping, count=20011)
    assert result.max_misfit == pytest.approx(np.abs(errors).max(axis=1), rel=1e-3)
    assert result.mean_lowest_ratio == pytest.approx(1 + errors.mean(axis=0).min(), rel=1e-3)


@pytest.mark.parametrize("fit", ["each", "mean", "both"])
@pytest.mark.parametrize("damping", [0.005, 0.05])
def test_a_floor_holds_at_all_periods(fit, damping):
    result = design.scale(
        [quake(1), quake(2, smoothing=30)], L2, fit=fit, at_least=0.9, damping=damping, period_range=(0.15, 1)
    )
    ratios = 1 + misfit(result.records, L2, damping, (0.15, 1), count=40009)
    assert (ratios.min(axis=1) if fit == "each" else ratios.mean(axis=0).min()) == pytest.approx(0.9, abs=1e-3)


@pytest.mark.parametrize("chosen", [[3, 0], 2, slice(1, 4), [1, 1, 2]], ids=str)
def test_part_of_a_scaling_has_its_own_mean(chosen):
    suite = [quake(seed, smoothing=5 + 8 * seed) for seed in range(5)]
    whole = design.scale(suite, L2)
    part = whole.isel(record=chosen)
    scaled = [suite[k].scaled(whole.factor[k]) for k in np.atleast_1d(np.arange(5)[chosen])]
    listed = misfit(scaled, L2, count=100).mean(axis=0)
    assert part.mean_rms_misfit == pytest.approx(rms(listed))
    assert part.mean_lowest_ratio == pytest.approx(1 + misfit(scaled, L2).mean(axis=0).min(), rel=1e-3)
    assert [record.pga for record in part.records] == [record.pga for record in scaled]
    *each, mean, target = part.plot().axes[0].lines
    assert len(each) == len(scaled)
    assert mean.get_ydata() / target.get_ydata() == pytest.approx(1 + listed)


def test_part_of_a_loaded_scaling_has_no_mean(tmp_path):
    whole = design.scale([quake(seed) for seed in range(3)], L2)
    whole.save(tmp_path / "scaling.csv")
    loaded = bs.load_result(tmp_path / "scaling.csv")
    part = loaded.isel(record=[0, 2])
    assert np.isnan([part.mean_rms_misfit, part.mean_lowest_ratio]).all()
    assert list(part.factor) == list(whole.factor[[0, 2]])
    assert list(loaded.isel(record=[2, 1, 0]).mean_rms_misfit) == list(whole.mean_rms_misfit)
