"""A damaged, unwritable or full cache costs only time."""

import errno
import importlib.util
import warnings
from pathlib import Path

import numba
import pytest
from numba.core import caching

from bridgeseis_kernels import cache

SOURCE = "from bridgeseis_kernels.jit import kernel\n\n@kernel\ndef twice(x):\n    return 2 * x\n"


@pytest.fixture
def fresh(tmp_path, monkeypatch):
    """Gives the kernel as a new process would find it."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    (tmp_path / "tiny.py").write_text(SOURCE)
    monkeypatch.syspath_prepend(tmp_path)

    def fresh():
        module = importlib.util.module_from_spec(spec := importlib.util.find_spec("tiny"))
        spec.loader.exec_module(module)
        return module.twice

    return fresh


def compilations(kernel):
    assert (kernel(21), kernel(0.25)) == (42, 0.5)
    return len(kernel.stats.cache_misses)


def files(kernel):
    return sorted(Path(kernel.stats.cache_path).iterdir())


def one_bit_changed(data, share):
    at = int(share * (len(data) - 1))
    return data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :]


DAMAGE = {
    "empty": lambda data: b"",
    "cut short": lambda data: data[: len(data) // 2],
    "zeros": lambda data: bytes(len(data)),
    "longer": lambda data: data + b"\n",
    **{f"a bit at {share}": lambda data, share=share: one_bit_changed(data, share) for share in (0, 0.1, 0.5, 1)},
}


def test_this_numba_takes_our_files(fresh):
    assert isinstance(fresh()._cache._cache_file, cache.CheckedFiles)
    assert (compilations(fresh()), compilations(fresh())) == (2, 0)
    assert [path.suffix for path in files(fresh())] == [".nbc", ".nbc"]


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_file_is_not_run_and_is_replaced(fresh, damage):
    compilations(fresh())
    path = files(fresh())[0]
    path.write_bytes(DAMAGE[damage](path.read_bytes()))
    assert (compilations(fresh()), compilations(fresh())) == (1, 0)


def test_a_sound_file_in_the_wrong_place_is_not_run(fresh):
    compilations(fresh())
    first, second = files(fresh())
    first.write_bytes(second.read_bytes())
    assert compilations(fresh()) == 1


def test_a_file_that_cannot_be_read_or_replaced_costs_only_time(fresh):
    compilations(fresh())
    before = files(fresh())
    before[0].unlink()
    before[0].mkdir()
    assert (compilations(fresh()), compilations(fresh())) == (1, 1)
    assert files(fresh()) == before


@pytest.mark.parametrize("action", ["always", "error"])
def test_a_full_disk_is_named_once_and_stops_nothing(fresh, monkeypatch, action):
    def write_a_part(path, data):
        path.touch()
        raise OSError(errno.ENOSPC, "No space left on device")

    kernel = fresh()
    monkeypatch.setattr(cache._CheckedCache, "has_warned", False)
    monkeypatch.setattr(Path, "write_bytes", write_a_part)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter(action, RuntimeWarning)
        assert compilations(kernel) == 2
    assert sum(kernel.stats.cache_path in str(each.message) for each in caught) == (action == "always")
    assert files(kernel) == []


def test_recompiling_empties_the_cache_first(fresh):
    compilations(fresh())
    (kernel := fresh())(1)
    kernel.recompile()
    assert len(files(kernel)) == 1


@pytest.mark.parametrize("change", ["the class is gone", "its parts are renamed"])
def test_an_unknown_numba_keeps_its_own_cache(fresh, monkeypatch, change):
    if change == "the class is gone":
        monkeypatch.delattr(caching, "FunctionCache")
    else:
        monkeypatch.setattr(caching, "FunctionCache", type("Other", (), {"__init__": lambda self, function: None}))
    monkeypatch.setattr(cache, "_CheckedCache", cache._checked_cache_type())
    assert (compilations(fresh()), compilations(fresh())) == (2, 0)
    assert ".nbi" in {path.suffix for path in files(fresh())}
