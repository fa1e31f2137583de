"""The ratios of a benchmark run: the fastest rival's time over ours.

A run fails if one drops below its floor, which is about 70 % of what was measured, so that a twofold slowdown shows and
a noisy machine does not. Where two CPUs of one instruction set were measured, the lower ratio counts. A goal is what
the project aims at; falling short of it is reported but does not fail.
"""

from pathlib import Path
from typing import NamedTuple

from bridgeseis_kernels.jit import CPU_FEATURES

#: The times of the last run, for the chart.
SAVED = Path(__file__).parent.parent / ".benchmarks" / "last.json"
INSTRUCTION_SET = "AVX-512" if "+avx512f" in CPU_FEATURES else "AVX2" if "+avx2" in CPU_FEATURES else "other CPUs"


class Target(NamedTuple):
    ours: str
    rivals: list[str]
    avx512: float
    avx2: float
    other: float  # measured with code for a generic x86-64
    goal: float = 0

    @property
    def floor(self):
        return {"AVX-512": self.avx512, "AVX2": self.avx2, "other CPUs": self.other}[INSTRUCTION_SET]


_BESIDE_DVARS = {"elastic": (16, 10), "default periods": (13, 7.5), "six dampings": (14, 8.5), "KiK-net": (21, 20)}


def _peers(case):
    return [f"{case}, {peer}" for peer in ("esi_core", "sdof", "gmspy", "eqsig")]


TARGETS = [
    # Beside dvars only AVX2 was measured. Its floors stand for AVX-512, and other CPUs have none.
    *(
        Target(f"{case}, {peaks}", [f"{case}, dvars"], floor, floor, 0)
        for case, floors in _BESIDE_DVARS.items()
        for peaks, floor in zip(("sampled", "continuous"), floors, strict=True)
    ),
    Target("elastic, sampled", _peers("elastic"), 57, 38, 14, goal=60),
    Target("elastic, continuous", _peers("elastic"), 34, 24, 10, goal=45),
    Target("default periods, sampled", _peers("default periods"), 38, 21, 9.6),
    Target("default periods, continuous", _peers("default periods"), 21, 12, 6.5),
    Target("six dampings, sampled", _peers("six dampings"), 49, 34, 13),
    Target("six dampings, continuous", _peers("six dampings"), 29, 21, 9),
    Target("KiK-net, sampled", _peers("KiK-net"), 80, 47, 13),
    Target("KiK-net, continuous", _peers("KiK-net"), 71, 45, 13),
    Target("one call, continuous", _peers("one call"), 0.2, 0.14, 0.14),
    Target("white noise", ["white noise, plain lanes"], 0.73, 0.94, 0.9, goal=0.67),
    Target("resonant sine", ["resonant sine, plain lanes"], 0.67, 0.67, 0.79, goal=0.67),
    Target("tail of zeros", ["tail of zeros, plain lanes"], 1.9, 2.3, 2.1, goal=0.67),
    Target("white noise, continuous", ["white noise, plain lanes"], 0.6, 0.77, 0.8),
    Target("resonant sine, continuous", ["resonant sine, plain lanes"], 0.27, 0.33, 0.46),
    Target("a step", ["a jump's multiply-adds at the peak rate"], 0.24, 0.24, 0.27),
    Target("C library", ["Python call"], 0.67, 0.7, 0.69, goal=0.9),
    Target("1,000 records, 2 workers", ["1,000 records, 1 worker"], 1.3, 1.4, 1.3, goal=1.8),
    Target("10,000 records, sampled", ["plain elastic loop"], 11, 6, 2.8),
    Target("10,000 records, continuous", ["plain elastic loop"], 6.4, 3.6, 1.6),
    Target("10,000 records, Clough", ["plain Clough loop"], 3.6, 1.4, 0.93),
    Target("10,000 records, piers", ["plain pier loop"], 1.3, 0.78, 0.38),
    Target("1,000 pairs, RotD", ["plain RotD loop"], 9.9, 25, 7.4),
    Target("a frame's modes", ["a million plain elastic steps"], 0.66, 0.49, 0.58),
    Target("a frame's collapse", ["a million plain elastic steps"], 0.084, 0.068, 0.078),
    Target("reading AT2", ["NumPy parsing"], 2, 2.2, 1.9, goal=5),
    Target("writing CSV", ["NumPy's savetxt"], 3.5, 3.8, 4.1),
    Target("RotD, sampled", ["pyrotd"], 210, 160, 58, goal=120),
    Target("RotD, continuous", ["pyrotd"], 49, 37, 15),
    Target("RotD, sampled", ["IM_calculation"], 31, 31, 11, goal=8),
    Target("1,000 files", ["NumPy and esi-core, 1,000"], 2.9, 3.3, 4.2),
    Target("10,000 files", ["NumPy and esi-core, 10,000"], 10, 11, 4.2, goal=10),
    Target("100,000 files", ["10,000 files"], 0.7, 0.7, 0.7),
    Target("Clough, substeps=1", ["OpenSeesPy oscillator"], 980, 970, 520, goal=1500),
    Target("bilinear strength spectra", ["gmspy, five calls"], 5.5, 3.2, 2.1, goal=6),
    Target("piers, one run", ["OpenSeesPy girder bridge"], 31, 51, 23, goal=30),
    Target("piers, a case of 1,000", ["OpenSeesPy girder bridge"], 340, 240, 140, goal=300),
    Target("500 supports, per support and step", ["5 supports, per support and step"], 0.15, 0.59, 0.59),
    Target("frame modes and CQC", ["OpenSeesPy modes and CQC"], 1.9, 1.7, 2, goal=3),
    Target("frame modes to 20 Hz", ["OpenSeesPy modes to 20 Hz"], 4.5, 4.5, 0),
    Target("ultimate strength", ["OpenSeesPy ultimate strength"], 4.3, 4.3, 3.9, goal=5),
    Target("a million sway estimates", ["a million spectrum values"], 0.053, 0.084, 0.078),
]
