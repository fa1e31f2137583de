import numpy as np
import pytest
from scipy import signal

import bridgeseis as bs
from validation.spectra import SETS, differences

COUNTS = [777, 222, 222, 7206, 847, 1600, 275, 64]


@pytest.mark.parametrize(("published", "count"), list(zip(SETS, COUNTS, strict=True)), ids=[each.file for each in SETS])
def test_published_table_is_reproduced(real_records, published, count):
    found = differences(real_records, published)
    assert np.count_nonzero(np.abs(found) >= published.tolerance) == published.beyond
    assert found.size == count


def test_where_itaca_differs_most_scipy_agrees_with_us(real_records):
    record, periods = bs.read_record(real_records / "itaca/16858_H2.cor.acc"), [0.02, 0.03, 0.04, 0.05]
    fine = np.interp(np.arange(40 * len(record)) * record.dt / 40, record.time, record.acc)
    for period in periods:
        omega = 2 * np.pi / period
        above, below, _ = signal.cont2discrete(([omega**2], [1, 0.04 * omega, omega**2]), record.dt / 40, "foh")
        expected = np.abs(signal.lfilter(above.ravel(), below, fine)).max()
        assert bs.response_spectrum(record, period, 0.02).psa == pytest.approx(expected, rel=1e-4)
