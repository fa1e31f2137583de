import numpy as np
import pytest

import bridgeseis as bs
from tests import published


@pytest.mark.parametrize(
    ("table", "peaks", "shortest", "count", "tolerance"),
    [
        ("peer_nga_west2", "peer", 0.0, 777, 0.0002),
        ("peer_nga_west2_vertical", "peer", 0.0, 222, 0.005),
        ("seismosignal_elastic", "continuous", 0.0, 1600, 0.015),
        ("eqsig", "sampled", 0.2, 64, 0.015),
    ],
)
def test_published_table_is_reproduced(real_records, table, peaks, shortest, count, tolerance):
    errors = []
    groups = published.grouped(
        real_records / f"reference/{table}.csv", ["record", "channel_index", "quantity", "damping"]
    )
    for (name, channel, quantity, damping), rows in groups.items():
        rows = [row for row in rows if float(row["period_s"]) >= shortest]
        record = published.read(real_records, name)[int(channel) - 1]
        spectrum = bs.response_spectrum(record, [float(row["period_s"]) for row in rows], float(damping), peaks=peaks)
        errors += list(spectrum[quantity.lower()] / [published.in_si(row) for row in rows] - 1)
    print(f"{table}: {len(errors)} values, largest difference {np.abs(errors).max():.4%}")
    assert len(errors) == count
    assert np.abs(errors).max() < tolerance
