"""A CSV and its description change together, whatever stops their replacement."""

import errno
import shutil
from pathlib import Path

import pytest
from numpy.testing import assert_array_equal

import bridgeseis as bs
from tests.motions import quake

pytestmark = pytest.mark.filterwarnings("error::bridgeseis.InputWarning")
EARLIER, LATER = [0.5, 1.0], [0.2, 0.4, 0.8]


def save(path, periods, resume=False):
    bs.response_spectrum([quake()], periods).save(path)


def run(path, periods, resume=False):
    return bs.batch.run("spectra", [quake()], path, periods=periods, resume=resume)


def before_each_rename(monkeypatch, action):
    rename = Path.replace

    def watched(source, target):
        action(Path(target))
        return rename(source, target)

    monkeypatch.setattr(Path, "replace", watched)


def lock(monkeypatch, name):
    """As Windows does for a file that Excel has open."""

    def refuse(target):
        if target.name == name:
            raise PermissionError(errno.EACCES, "Access is denied")

    before_each_rename(monkeypatch, refuse)


def files_in(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


@pytest.mark.parametrize("write", [save, run])
@pytest.mark.parametrize("locked", ["a.csv", "a.csv.json"])
def test_a_locked_file_leaves_the_earlier_pair_as_it_was(tmp_path, monkeypatch, write, locked):
    write(path := tmp_path / "a.csv", EARLIER)
    before = files_in(tmp_path)
    with monkeypatch.context() as patch:
        lock(patch, locked)
        with pytest.raises(bs.InputError, match=f"{locked}: cannot be written.*close it"):
            write(path, LATER)
    assert files_in(tmp_path) == before
    assert_array_equal(bs.load_result(path).coords["period"], EARLIER)
    report = write(path, LATER, resume=True)
    assert write is save or report.resumed == report.chunks == 1
    assert_array_equal(bs.load_result(path).coords["period"], LATER)
    assert sorted(each.name for each in tmp_path.iterdir()) == ["a.csv", "a.csv.json"]


@pytest.mark.parametrize("write", [save, run])
def test_a_locked_table_of_the_user_s_own_gets_no_description(tmp_path, monkeypatch, write):
    (tmp_path / "a.csv").write_text("mine")
    lock(monkeypatch, "a.csv")
    with pytest.raises(bs.InputError, match="cannot be written"):
        write(tmp_path / "a.csv", LATER)
    assert files_in(tmp_path) == {"a.csv": b"mine"}


@pytest.mark.parametrize("write", [save, run])
def test_a_crash_at_any_step_leaves_a_pair_that_loads_and_can_be_replaced(tmp_path, monkeypatch, write):
    (folder := tmp_path / "live").mkdir()
    write(folder / "a.csv", EARLIER)
    crashes = []
    with monkeypatch.context() as patch:
        before_each_rename(patch, lambda _: crashes.append(shutil.copytree(folder, tmp_path / str(len(crashes)))))
        write(folder / "a.csv", LATER)
    assert len(crashes) == 3
    shutil.copy(crashes[-1] / ".a.csv.json.earlier", folder)  # as after the last rename
    for crashed, periods in [*((each, EARLIER) for each in crashes), (folder, LATER)]:
        path = crashed / "a.csv"
        assert_array_equal(bs.load_result(path).coords["period"], periods)
        for locked in ("a.csv.json", "a.csv"):
            with monkeypatch.context() as patch:
                lock(patch, locked)
                with pytest.raises(bs.InputError, match="cannot be written"):
                    save(path, [3.0])
            assert_array_equal(bs.load_result(path).coords["period"], periods)
        write(path, LATER, resume=True)
        assert_array_equal(bs.load_result(path).coords["period"], LATER)
