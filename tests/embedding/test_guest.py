"""Life in other people's processes. Each scenario is a function of guest.py."""

import multiprocessing
import subprocess
import sys
from pathlib import Path

import pytest

POOLS = [f"pools {method}" for method in ("fork", "spawn") if method in multiprocessing.get_all_start_methods()]


@pytest.mark.parametrize("scenario", ["threads", *POOLS, "pickling", "settings"])
def test_the_library_behaves_as_a_guest(scenario):
    command = [sys.executable, Path(__file__).with_name("guest.py"), *scenario.split()]
    done = subprocess.run(command, capture_output=True, text=True, timeout=900)
    assert done.stdout.split() == ["fine"], done.stderr
