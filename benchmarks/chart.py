"""Draw the elastic times of the last benchmark run: python -m benchmarks.chart FILE."""

import json
import sys

from matplotlib.figure import Figure

from benchmarks.ratios import SAVED

BARS = {
    "bridgeseis, sampled": "elastic, sampled",
    "bridgeseis, continuous": "elastic, continuous",
    "dvars": "elastic, dvars",
    "esi-core": "elastic, esi_core",
    "sdof": "elastic, sdof",
    "gmspy": "elastic, gmspy",
    "eqsig": "elastic, eqsig",
}

run = json.loads(SAVED.read_text())
nanoseconds = [1e9 * run["seconds"][name] for name in BARS.values()]
figure = Figure(figsize=(7, 2.8), layout="constrained")
ax = figure.subplots()
bars = ax.barh(list(BARS), nanoseconds, color=["C0" if name.startswith("bridgeseis") else "0.6" for name in BARS])
ax.bar_label(bars, fmt="%.3g", padding=3)
ax.set(xscale="log", xlabel="ns for each oscillator and step (less is faster)")
ax.set_xlim(min(nanoseconds) / 3, 3 * max(nanoseconds))
ax.set_title(f"Ten real records at 200 periods, one thread, {run['instruction set']}")
ax.xaxis.set_major_formatter("{x:g}")
ax.invert_yaxis()
ax.spines[["top", "right"]].set_visible(False)
figure.savefig(sys.argv[1], dpi=110)
