import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bridgeseis as bs
from tests.motions import quake
from validation import spectra as published

DT = 0.01
TIME = DT * np.arange(9000)


def sound(seed=0):
    """Ninety seconds, quiet at both ends, that start and end at rest."""
    acc = quake(seed, 3000).filtered(0.3, keep_padding=True).acc
    return bs.Record(np.pad(acc, (500, TIME.size - 500 - acc.size)), DT, name="sound")


def fling(size, start, seconds):
    """The acceleration of a permanent step."""
    phase = (TIME - start) / seconds
    return 2 * np.pi * size / seconds**2 * np.sin(2 * np.pi * phase) * ((phase > 0) & (phase < 1))


def tilted(record, size=0.01):
    """With a shift of the baseline during the shaking, and then the mean removed, so that the velocity ends at 0."""
    shift = size * (TIME > 35)
    return record.with_samples(record.acc + shift - shift.mean())


USES = {
    "measures": bs.intensity_measures,
    "velocity": lambda record: record.velocity,
    "displacement": lambda record: record.displacement,
    "rotd": lambda record: bs.rotd_spectrum(record, sound(1).renamed("other"), 1.0),
    "supports": lambda record: bs.SupportMotions([sound(1), record]),
    "delayed": lambda record: bs.SupportMotions.delayed(record, [0, 0.1]),
    "free mass": bs.LumpedModel([1.0], [bs.Link(bs.GROUND, 0, dashpot=0.1)]).response,
}


@pytest.mark.parametrize("use", USES)
def test_every_use_of_the_integrals_warns_of_drift_and_the_remedy_works(use):
    USES[use](sound())
    with pytest.warns(bs.InputWarning, match=r"drift.*filtered\(0.1, keep_padding=True\)"):
        USES[use](tilted(sound()))
    USES[use](tilted(sound()).filtered(0.1, keep_padding=True))


@given(size=st.floats(-5, 5), start=st.integers(26, 33), seconds=st.integers(1, 10), seed=st.integers(0, 20))
def test_a_permanent_offset_is_no_drift(size, start, seconds, seed):
    record = bs.Record(sound(seed).acc + fling(size, start, seconds), DT)
    assert record.displacement[-1] == pytest.approx(size, abs=0.005)
    assert bs.intensity_measures(record).pgd >= 0.99 * abs(size)


@given(offset=st.floats(1e-3, 1), sign=st.sampled_from([-1, 1]), seed=st.integers(0, 20))
def test_an_offset_in_the_acceleration_is(offset, sign, seed):
    with pytest.warns(bs.InputWarning, match="drifts"):
        bs.intensity_measures(sound(seed).acc + sign * offset, dt=DT)


def test_the_noto_record_drifts_though_its_velocity_ends_at_zero(real_records):
    surface, borehole = (bs.read_record(real_records / f"kiknet/ISKH012401011610.NS{k}") for k in (2, 1))
    with pytest.warns(bs.InputWarning, match="PGD and PGV are not the ground's"):
        assert bs.intensity_measures(surface).pgd == pytest.approx(208, abs=1)
    with pytest.warns(bs.InputWarning, match="moving apart"):
        bs.SupportMotions([borehole, surface])
    piers = [bs.Pier(1e6, 1579e5, 2940e3), bs.Pier(1e6, 395e5, 2940e3)]
    filtered = bs.SupportMotions([record.filtered(0.05, keep_padding=True) for record in (borehole, surface)])
    found = bs.GirderBridge(piers, bearings=bs.Stopper(0.05, 1e9, 9.8e6)).response(filtered)
    assert found.bearing_travel[1] == pytest.approx(0.103, abs=5e-4)


def test_corrected_agency_records_do_not_drift(real_records):
    patterns = ["peer_at2/*", "csmip/**/*.V2", "cosmos/*.V2c", "smc/0111*", "esm/HI*", "itaca/*.acc", "geonet/*.V2A"]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        records = [record for pattern in patterns for record in published.read(real_records, pattern)]
    assert len(records) == 45
    assert np.isfinite(bs.intensity_measures(records).pgd).all()


@pytest.mark.parametrize(
    ("path", "channel", "stated"),
    [
        ("csmip/meloland_1979/CHAN15.V2", 0, 0.2153),  # 1.41 m from rest
        ("csmip/meloland_1979/CHAN24.V2", 0, 0.3257),
        ("csmip/INGLEWOO.V2", 1, 0.00252),
        ("geonet/20161113_110259_WTMC_20.V2A", 1, 0.14054),
        ("geonet/20180212_211557_WPWS_20.V2A", 1, 0.000279),
    ],
)
def test_records_that_start_in_motion_have_the_peak_displacement_of_their_headers(real_records, path, channel, stated):
    record = bs.read_record(real_records / path, channel=channel)
    assert bs.intensity_measures([record, record.scaled(2)]).pgd == pytest.approx([stated, 2 * stated], rel=0.1)
    with pytest.warns(bs.InputWarning, match="drifts"):
        bs.intensity_measures(record.with_samples(record.acc + 0.02))
