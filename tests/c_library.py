"""Calling the exported library through ctypes."""

import ctypes
from ctypes import c_double, c_int64

import numpy as np


def loaded(folder):
    (shared,) = (path for path in folder.glob("libbridgeseis.*") if path.suffix != ".a")
    library = ctypes.CDLL(str(shared))
    library.bridgeseis_workspace_size.restype = c_int64
    return library


def response_spectrum(library, record, periods, peaks):
    """At 5 % damping."""
    samples, dampings, out = c_int64(len(record)), np.full(periods.size, 0.05), np.empty((5, periods.size))
    workspace = np.empty(library.bridgeseis_workspace_size(samples))
    motion = record.acc.ctypes, samples, c_double(record.dt)
    oscillators = periods.ctypes, dampings.ctypes, c_int64(periods.size)
    room = workspace.ctypes, c_int64(workspace.size), out.ctypes
    assert library.bridgeseis_response_spectrum(*motion, *oscillators, peaks, *room) == 0
    return out
