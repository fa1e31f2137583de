import pytest

import bridgeseis as bs
from tests import published


@pytest.mark.parametrize(
    ("kind", "files"), [("peer_at2", 20), ("knet", 5), ("kiknet", 8), ("jma_csv", 3), ("text", 10)]
)
def test_every_channel_has_the_manifests_count_step_and_peak(real_records, kind, files):
    manifest = published.grouped(real_records / "MANIFEST.tsv", ["format", "path"], "\t")
    chosen = {path: rows for (format, path), rows in manifest.items() if format == kind}
    assert len(chosen) == files
    for path, rows in chosen.items():
        for record, row in zip(published.read(real_records, path), rows, strict=True):
            assert len(record) == int(row["npts"]), record
            assert record.dt == pytest.approx(float(row["dt_s"]), rel=1e-9), record
            assert record.pga == pytest.approx(float(row["peak_m_s2"]), rel=1e-6), record


def test_data_pasted_under_another_header_is_refused(real_records):
    with pytest.raises(bs.InputError, match="KOBE_NS1.AT2, line 4.*10102.*2567"):
        bs.read(real_records / "malformed/KOBE_NS1.AT2")
