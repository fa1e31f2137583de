"""The ratios that a benchmark run prints: the fastest rival's time over ours.

They depend on the CPU, so none of them fails a run. `test_against_revision` is what guards the speed.
"""

from pathlib import Path
from typing import NamedTuple

from bridgeseis_kernels.jit import CPU_FEATURES

#: The times of the last run, for the chart.
SAVED = Path(__file__).parent.parent / ".benchmarks" / "last.json"
INSTRUCTION_SET = "AVX-512" if "+avx512f" in CPU_FEATURES else "AVX2" if "+avx2" in CPU_FEATURES else "no AVX2"


class Ratio(NamedTuple):
    ours: str
    rivals: list[str]


_ELASTIC_CASES = [
    (f"{case}, {peaks}", case)
    for case in ("elastic", "default periods", "six dampings", "KiK-net")
    for peaks in ("sampled", "continuous")
]


def _peers(case):
    return [f"{case}, {peer}" for peer in ("esi_core", "sdof", "gmspy", "eqsig")]


RATIOS = [
    *(Ratio(ours, [f"{case}, dvars"]) for ours, case in _ELASTIC_CASES),
    *(Ratio(ours, _peers(case)) for ours, case in _ELASTIC_CASES),
    Ratio("one call, continuous", _peers("one call")),
    Ratio("white noise", ["white noise, plain lanes"]),
    Ratio("resonant sine", ["resonant sine, plain lanes"]),
    Ratio("tail of zeros", ["tail of zeros, plain lanes"]),
    Ratio("white noise, continuous", ["white noise, plain lanes"]),
    Ratio("resonant sine, continuous", ["resonant sine, plain lanes"]),
    Ratio("a step", ["a jump's multiply-adds at the peak rate"]),
    Ratio("C library", ["Python call"]),
    Ratio("1,000 records, 2 workers", ["1,000 records, 1 worker"]),
    Ratio("reading AT2", ["NumPy parsing"]),
    Ratio("writing CSV", ["NumPy's savetxt"]),
    Ratio("RotD, sampled", ["pyrotd"]),
    Ratio("RotD, continuous", ["pyrotd"]),
    Ratio("RotD, sampled", ["IM_calculation"]),
    Ratio("1,000 files", ["NumPy and esi-core, 1,000"]),
    Ratio("10,000 files", ["NumPy and esi-core, 10,000"]),
    Ratio("100,000 files", ["10,000 files"]),
    Ratio("Clough, substeps=1", ["OpenSeesPy oscillator"]),
    Ratio("bilinear strength spectra", ["gmspy, five calls"]),
    Ratio("piers, one run", ["OpenSeesPy girder bridge"]),
    Ratio("piers, a case of 1,000", ["OpenSeesPy girder bridge"]),
    *(
        Ratio(f"viaduct, {ours}{step}", ["OpenSeesPy viaduct"])
        for step in ("", ", default step")
        for ours in ("one run", "a case of 1,000")
    ),
    Ratio("incremental analysis", ["a sweep of the same runs"]),
    Ratio("choosing 7 of 10,000", ["the spectra of 10,000"]),
    Ratio("a case of 100,000 random ones", ["viaduct, a case of 1,000, default step"]),
    Ratio("500 supports, per support and step", ["5 supports, per support and step"]),
    Ratio("frame modes and CQC", ["OpenSeesPy modes and CQC"]),
    Ratio("frame modes to 20 Hz", ["OpenSeesPy modes to 20 Hz"]),
    Ratio("ultimate strength", ["OpenSeesPy ultimate strength"]),
    *(Ratio(f"history past yield, {case}", [f"OpenSeesPy history, {case}"]) for case in "AD"),
    Ratio("a million sway estimates", ["a million spectrum values"]),
]
