import pytest

import bridgeseis as bs
from validation import spectra as published


@pytest.mark.filterwarnings("ignore:.*the steps are uneven")
def test_every_channel_has_the_manifests_count_step_and_peak(real_records):
    channels = 0
    for (kind, path), rows in published.grouped(real_records / "MANIFEST.tsv", ["format", "path"], "\t").items():
        if kind == "malformed" or not rows[0]["npts"]:
            with pytest.raises(bs.InputError, match="declares 10102.*2567" if kind == "malformed" else "not accel"):
                published.read(real_records, path)
            continue
        for record, row in zip(published.read(real_records, path), rows, strict=True):
            stored = [record.meta.get(f"original_{key}") for key in ("samples", "dt", "pga")]
            found = stored if stored[0] else [len(record), record.dt, record.pga]
            assert found == pytest.approx([float(row[key]) for key in ("npts", "dt_s", "peak_m_s2")], rel=1e-6), record
            channels += 1
    assert channels == 103


def test_jma_intensity_of_the_western_tottori_earthquake_at_yonago(real_records):
    suite = bs.read(real_records / "jma_csv/AA06EA01.csv")
    assert bs.jma_intensity(suite) == 5.1
    assert bs.intensity_measures([record.filtered(0.02, keep_padding=True) for record in suite]).jma_intensity[0] == 5.1
