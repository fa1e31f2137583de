"""Spectra that others published for real records, beside ours."""

import csv
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import numpy as np

import bridgeseis as bs

UNITS = {"g": 9.80665, "m": 1.0, "cm": 0.01, "in": 0.0254}
#: What the files do not state.
_OPTIONS = {
    **{f"sac/20190706031952.CJ.T001230.{channel}.sac": {"unit": "g"} for channel in ("HNE", "HNN")},
    **{f"text/{name}": {"unit": "gal"} for name in ("kob.ns", "takatori.NS", "HACHNS.dat", "G_FUKIAI")},
    **{f"text/{name}": {"unit": "m/s2"} for name in ("Imperial Valley.dat", "test_motion_dt0p01.txt")},
    "text/sct190985.txt": {"unit": "g"},
    "text/sample-MYG0041103111446.NS.csv": {
        "unit": "gal",
        "dt": 0.01,
        "scale": 3920 / 6182761,
        "layout": "samples",
        "demean": True,
    },
}


class Published(NamedTuple):
    file: str
    publisher: str
    peaks: str
    tolerance: float
    shortest: float = 0.0
    longest: float = np.inf
    least_damping: float = 0.0
    #: How many values are known to lie beyond the tolerance.
    beyond: int = 0


SETS = [
    Published("peer_nga_west2", "PEER NGA-West2, horizontal PSA", "peer", 0.0002),
    Published("peer_nga_west2_rotd50", "PEER NGA-West2, RotD50", "peer", 0.0002),
    Published("peer_nga_west2_vertical", "PEER NGA-West2, vertical PSA (three digits)", "peer", 0.005),
    Published("csmip_v3", "CSMIP, damped, to 10 s (three digits)", "peer", 0.008, longest=10.0, least_damping=0.01),
    Published("itaca", "ITACA, PSA at 2 to 30 %", "continuous", 0.003, beyond=2),
    Published("seismosignal_elastic", "SeismoSignal (time stepping)", "continuous", 0.015),
    Published("ucgmsim", "IM_calculation, PSA and RotD, from 0.5 s (time stepping)", "sampled", 0.01, 0.5),
    Published("eqsig", "eqsig's test table, from 0.2 s", "sampled", 0.015, 0.2),
]
NOTE = (
    "The two ITACA values are at 2 % damping and periods under ten steps. They are published below the true peak: "
    "SciPy on a forty times finer step agrees with ours."
)


def read(folder, name):
    return bs.read(folder / name, **_OPTIONS.get(name, {}))


def grouped(path, keys, delimiter=","):
    groups = defaultdict(list)
    with path.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file, delimiter=delimiter):
            groups[tuple(row[key] for key in keys)].append(row)
    return groups


def in_si(row):
    return float(row["value"]) * UNITS[row["unit"].split("/")[0]]


def differences(folder: Path, published: Published) -> np.ndarray:
    """Ours over theirs, less 1, for every value of a set."""
    found = []
    groups = grouped(folder / f"reference/{published.file}.csv", ["record", "channel_index", "quantity", "damping"])
    for (names, channel, quantity, damping), rows in groups.items():
        rows = [row for row in rows if published.shortest <= float(row["period_s"]) <= published.longest]
        if float(damping) < published.least_damping:
            continue
        grid = [float(row["period_s"]) for row in rows], float(damping)
        if ";" in names:
            pair = [read(folder, name)[0] for name in names.split(";")]
            percentile = float(quantity.lower().partition("rotd")[2])
            ours = bs.rotd_spectrum(*pair, *grid, percentiles=percentile, peaks=published.peaks).psa
        else:
            record = read(folder, names)[int(channel) - 1]
            ours = bs.response_spectrum(record, *grid, peaks=published.peaks)[quantity.lower()]
        found += list(ours / [in_si(row) for row in rows] - 1)
    return np.array(found)
