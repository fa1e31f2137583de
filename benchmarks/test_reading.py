"""Ten real records in PEER's layout. The unit of work is a sample.

Our time is the whole of `read`, from the path to the records; NumPy's is for text that is already in memory.
"""

import numpy as np
import pytest

import bridgeseis as bs


def at2_body(record):
    fields = [f"{value:15.7E}" for value in record.acc / bs.G]
    return "".join("".join(fields[start : start + 5]) + "\n" for start in range(0, len(fields), 5))


@pytest.fixture(scope="module")
def bodies(ten_records):
    return [at2_body(record) for record in ten_records]


def test_ours(timed, ten_records, bodies, tmp_path):
    paths = [str(tmp_path / f"{k}.AT2") for k in range(len(bodies))]
    for k, (record, body) in enumerate(zip(ten_records, bodies, strict=True)):
        header = f"PEER\nrecord\nACCELERATION TIME SERIES IN UNITS OF G\nNPTS= {len(record)}, DT= {record.dt} SEC\n"
        (tmp_path / f"{k}.AT2").write_text(header + body)
    suite = timed("reading AT2", lambda: bs.read(paths), per=sum(map(len, ten_records)))
    assert [record.pga for record in suite] == pytest.approx([record.pga for record in ten_records])


def test_numpy(timed, ten_records, bodies):
    def parse():
        return [np.array(text.split(), float) for text in bodies]

    assert len(timed("NumPy parsing", parse, per=sum(map(len, ten_records)))[0]) == len(ten_records[0])
