"""Paths, options and the Record itself."""

import pickle

import numpy as np
import pytest

import bridgeseis as bs
from tests.motions import at2, jma, knet


def test_folders_and_patterns_are_read_in_order_and_named_as_given(write, tmp_path, monkeypatch):
    for name in ("set/b.AT2", "set/a[1].AT2", "set/deep/c.AT2", "set/.hidden"):
        write(at2(), name)
    monkeypatch.chdir(tmp_path)
    assert bs.read("./set").names == ["./set/a[1].AT2", "./set/b.AT2", "./set/deep/c.AT2"]
    assert bs.read(["set/b.AT2", "set/*.AT2", "set/a[1].AT2"]).names == ["set/b.AT2", "set/a[1].AT2"]
    with pytest.raises(bs.InputError, match="no such file"):
        bs.read("set/*.NS")


def test_the_content_decides_the_format_unless_one_is_named(write):
    path = write(knet(), "misnamed.AT2")
    assert bs.read_record(path).meta["format"] == "knet"
    with pytest.raises(bs.InputError, match="read as at2"):
        bs.read(path, format="at2")


@pytest.mark.parametrize("option", [{"unit": "gal"}, {"dt": 0.01}])
def test_the_files_own_word_wins_with_a_warning(write, option):
    with pytest.warns(bs.InputWarning, match="is not used"):
        record = bs.read_record(write(at2()), **option)
    assert (record.dt, record.pga) == pytest.approx((0.02, 0.03 * 9.80665))


def test_one_of_several_channels_must_be_chosen(write):
    path = write(jma())
    assert bs.read_record(path, channel="ew").pga == bs.read_record(path, channel=1).pga == pytest.approx(0.1)
    for channel in (None, "Z", 3):
        with pytest.raises(bs.InputError, match=r"\['NS', 'EW', 'UD'\]"):
            bs.read_record(path, channel=channel)


@pytest.mark.parametrize(
    "option", [{"unit": "kine"}, {"dt": -1}, {"format": "x"}, {"scale": np.nan}, {"layout": "rows"}]
)
def test_bad_options_are_named(write, option):
    with pytest.raises(bs.InputError, match=f"^{next(iter(option))}"):
        bs.read(write(at2()), **option)


def test_a_record_cannot_change_even_after_pickling():
    samples = np.array([1.0, -2.0])
    original = bs.Record(samples, 0.01, unit="gal", name="a", meta={"station": "X"})
    samples[0] = 9.0
    for record in (original, pickle.loads(pickle.dumps(original))):
        assert (record.acc.tolist(), record.pga, record.name, record.meta["station"]) == ([0.01, -0.02], 0.02, "a", "X")
        assert not record.acc.flags.writeable
        with pytest.raises(AttributeError):
            record.dt = 0.02
