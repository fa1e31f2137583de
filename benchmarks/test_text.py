"""Numbers from text and to it."""

import numpy as np
import pytest

import bridgeseis as bs
from benchmarks import motions


def test_reading(in_turns, tmp_path):
    """Ours is the whole of `read`, from paths to records; NumPy's text is already in memory. Per sample."""
    records = motions.peer_records() or motions.synthetic_suite(10)
    paths = [motions.write_at2(record, tmp_path / f"{k}.AT2") for k, record in enumerate(records)]
    bodies = list(map(motions.at2_body, records))
    suite, parsed = in_turns(
        {
            "reading AT2": lambda: bs.read(paths),
            "NumPy parsing": lambda: [np.array(text.split(), float) for text in bodies],
        },
        per=sum(map(len, records)),
        rounds=21,
    )
    assert suite[0].acc == pytest.approx(parsed[0] * bs.G, rel=1e-15)


def test_writing(in_turns, tmp_path):
    """Per row."""
    spectra = bs.response_spectrum(motions.synthetic_suite(100))
    table = np.column_stack([np.ravel(spectra[name]) for name in spectra.quantities])
    in_turns(
        {
            "writing CSV": lambda: spectra.save(tmp_path / "ours.csv"),
            "NumPy's savetxt": lambda: np.savetxt(tmp_path / "theirs.csv", table, delimiter=","),
        },
        per=len(table),
    )
    ours = np.loadtxt(tmp_path / "ours.csv", delimiter=",", skiprows=1, usecols=range(3, 8))
    assert ours == pytest.approx(np.loadtxt(tmp_path / "theirs.csv", delimiter=","), rel=1e-9)
