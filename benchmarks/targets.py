"""The ratios that a benchmark run must reach: the fastest rival's time over ours."""

from typing import NamedTuple


class Target(NamedTuple):
    ours: str
    rivals: tuple[str, ...]
    floor: float


_ELASTIC_PEERS = ("esi-core", "sdof", "gmspy", "eqsig")

TARGETS = [
    Target("elastic, sampled", _ELASTIC_PEERS, 35),
    Target("elastic, continuous", _ELASTIC_PEERS, 25),
    Target("1,000 records, 2 workers", ("1,000 records, 1 worker",), 1.8),
    Target("reading AT2", ("NumPy parsing",), 5),
    Target("RotD, sampled", ("pyrotd",), 120),
    Target("RotD, sampled", ("IM_calculation",), 8),
    Target("1,000 files", ("NumPy and esi-core, 1,000",), 1),
    Target("10,000 files", ("NumPy and esi-core, 10,000",), 10),
    Target("100,000 files", ("10,000 files",), 0.8),
    Target("Clough, substeps=1", ("OpenSeesPy oscillator",), 1500),
    Target("bilinear strength spectra", ("gmspy, five calls",), 6),
    Target("piers, one run", ("OpenSeesPy girder bridge",), 30),
    Target("piers, a case of 1,000", ("OpenSeesPy girder bridge",), 300),
    Target("500 supports, per support and step", ("5 supports, per support and step",), 0.6),
    Target("frame modes and CQC", ("OpenSeesPy modes and CQC",), 3),
    Target("ultimate strength", ("OpenSeesPy ultimate strength",), 5),
    Target("a million sway estimates", ("a million spectrum values",), 0.04),
]
