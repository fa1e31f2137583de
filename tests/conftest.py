import concurrent.futures.process
import ctypes
import gc
import os
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "quick", derandomize=True, deadline=None, database=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.register_profile("thorough", settings.get_profile("quick"), max_examples=2000)
settings.load_profile("quick")

# The tests run in one process for each core, so threads of BLAS could only wait for each other.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Numba and the tests themselves keep millions of objects alive, which every full collection walks.
gc.set_threshold(50_000, 20, 100)

if sys.platform == "win32" and hasattr(ctypes.windll.ntdll, "wine_get_version"):
    # Python wakes a process pool with an empty message. Wine 8 can lose that, and then any ProcessPoolExecutor stalls.
    concurrent.futures.process._ThreadWakeup.wakeup = lambda self: self._closed or self._writer.send_bytes(b"!")
    # Dask waits for the coarse ticks of Windows' clock, and so for ever on Wine's fine one. Its tests are skipped.
    sys.modules["distributed"] = None


@pytest.fixture(scope="session")
def real_records():
    folder = os.environ.get("BRIDGESEIS_RECORDS")
    if not folder:
        pytest.skip("BRIDGESEIS_RECORDS does not name a folder of real records")
    return Path(folder)


@pytest.fixture
def write(tmp_path):
    """Writes text or bytes to a new file, and returns its path."""

    def write(content, name="motion.txt", encoding="utf-8"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return write
