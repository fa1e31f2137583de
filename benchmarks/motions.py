"""The ground motions of the benchmarks."""

import importlib.util
from pathlib import Path

import numpy as np

import bridgeseis as bs


def peer_records():
    """The ten PEER records that come with gmspy, if it is installed."""
    found = importlib.util.find_spec("gmspy")
    return found and bs.read(Path(found.origin).parent / "accelerograms")


def real_pairs(record_folder):
    """Three pairs of horizontal components, each cut to equal length, as other programs need."""
    patterns = ["RSN6_*hor?.AT2", "RSN1106_KOBE_KJM0?0.AT2", "RSN8883_*.AT2"]
    pairs = [bs.read(record_folder / "peer_at2" / pattern) for pattern in patterns]
    return [[bs.Record(record.acc[: min(map(len, pair))], record.dt) for record in pair] for pair in pairs]


def synthetic_suite(count):
    """Distinct records of 1,000 to 5,000 samples at 0.005, 0.01 or 0.02 s: coloured noise that swells and fades."""
    random, records = np.random.default_rng(0), []
    for _ in range(count):
        samples, dt = random.integers(1000, 5001), random.choice([0.005, 0.01, 0.02])
        frequency = np.fft.rfftfreq(8192, dt)
        ratio = frequency * random.uniform(0.2, 1.0)
        site = np.sqrt((1 + ratio**2) / ((1 - ratio**2) ** 2 + ratio**2)) * frequency**2 / (frequency**2 + 0.1)
        noise = np.fft.irfft(site * np.exp(2j * np.pi * random.random(frequency.size)))[:samples]
        time = np.linspace(0, 1, samples)
        acc = noise * time**2 * np.exp(-10 * time)
        records.append(bs.Record(acc * random.uniform(3, 8) / np.abs(acc).max(), dt))
    return records


def at2_body(record):
    """The samples as PEER prints them."""
    fields = [f"{value:15.7E}" for value in record.acc / bs.G]
    return "".join("".join(fields[start : start + 5]) + "\n" for start in range(0, len(fields), 5))


def write_at2(record, path):
    header = f"PEER\nrecord\nACCELERATION TIME SERIES IN UNITS OF G\nNPTS= {len(record)}, DT= {record.dt} SEC\n"
    path.write_text(header + at2_body(record))
    return str(path)
