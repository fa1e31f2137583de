"""The manifest and the published tables that lie with the real records."""

import csv
from collections import defaultdict

import bridgeseis as bs

UNITS = {"g": 9.80665, "m": 1.0, "cm": 0.01, "in": 0.0254}
#: What the plain text files do not state.
OPTIONS = {
    "text/kob.ns": {"unit": "gal"},
    "text/takatori.NS": {"unit": "gal"},
    "text/HACHNS.dat": {"unit": "gal"},
    "text/G_FUKIAI": {"unit": "gal"},
    "text/sct190985.txt": {"unit": "g"},
    "text/Imperial Valley.dat": {"unit": "m/s2"},
    "text/test_motion_dt0p01.txt": {"unit": "m/s2"},
    "text/sample-MYG0041103111446.NS.csv": {
        "unit": "gal",
        "dt": 0.01,
        "scale": 3920 / 6182761,
        "layout": "samples",
        "demean": True,
    },
}


def read(folder, name):
    return bs.read(folder / name, **OPTIONS.get(name, {}))


def grouped(path, keys, delimiter=","):
    groups = defaultdict(list)
    with path.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file, delimiter=delimiter):
            groups[tuple(row[key] for key in keys)].append(row)
    return groups


def in_si(row):
    return float(row["value"]) * UNITS[row["unit"].split("/")[0]]
