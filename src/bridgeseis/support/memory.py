"""How much memory this process could get."""

import contextlib
import ctypes
import math
import os
import re
import sys
from pathlib import Path

_CONTAINER_LIMITS = "/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"


def _listed(file: str, name: str) -> int:
    """In bytes, from one of Linux's lists with lines such as "MemTotal: 16384 kB"."""
    return 1024 * int(re.findall(rf"^{name}:\s*(\d+)", Path(file).read_text(errors="replace"), re.MULTILINE)[0])


def _installed() -> float:
    """With swap. Windows and macOS add that as it is needed, so there it is taken to double the memory."""
    if sys.platform == "linux":
        return _listed("/proc/meminfo", "MemTotal") + _listed("/proc/meminfo", "SwapTotal")
    if sys.platform == "win32":
        status = (ctypes.c_uint64 * 8)(64)  # a MEMORYSTATUSEX, which starts with its own size
        if not ctypes.windll.kernel32.GlobalMemoryStatusEx(status):
            return math.inf
        physical, with_page_file = status[1], status[3]
        return float(max(2 * physical, with_page_file))
    return 2 * os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")


def _address_space_left() -> float:
    """Under a cap such as `ulimit -v` sets."""
    if sys.platform != "linux":
        return math.inf
    import resource

    cap = resource.getrlimit(resource.RLIMIT_AS)[0]
    return math.inf if cap == resource.RLIM_INFINITY else max(cap - _listed("/proc/self/status", "VmSize"), 0)


def memory_within_reach() -> float:
    """In bytes; infinite if nothing is known. What other programs use is not counted, as it comes and goes."""
    limits = [math.inf]
    for limit in (_installed, _address_space_left):
        with contextlib.suppress(OSError, ValueError, IndexError):
            limits.append(limit())
    for file in _CONTAINER_LIMITS:
        with contextlib.suppress(OSError, ValueError):  # there is none, or it says "max"
            limits.append(int(Path(file).read_text()))
    return min(limits)
