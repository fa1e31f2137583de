"""What one would write without bridgeseis: python numpy_script.py FOLDER OUT.csv WORKERS."""

import multiprocessing
import re
import sys
from pathlib import Path

import numpy as np
from esi_core.gmprocess.metrics.oscillators import calculate_spectrals

PERIODS, DAMPINGS = np.geomspace(0.01, 10, 100).tolist(), (0.02, 0.05, 0.1)


def rows(path):
    *_, counts, body = path.read_text().split("\n", 4)
    dt = float(re.search(r"DT=\s*([\d.]+)", counts)[1])
    acc = np.array(body.split(), float) * 9.80665
    lines = []
    for damping in DAMPINGS:
        for period in PERIODS:
            histories = calculate_spectrals(acc, acc.size, dt, 1 / dt, period, damping)[:3]
            sa, sv, sd = (float(np.abs(history).max()) for history in histories)
            omega = 2 * np.pi / period
            lines.append(f"{path},{damping},{period},{sd},{sv},{sa},{omega * sd},{omega * omega * sd}\n")
    return "".join(lines)


if __name__ == "__main__":
    folder, output, workers = sys.argv[1:]
    with multiprocessing.Pool(int(workers)) as pool, Path(output).open("w") as file:
        file.write("record,damping,period_s,sd_m,sv_m_s,sa_m_s2,psv_m_s,psa_m_s2\n")
        file.writelines(pool.imap(rows, sorted(Path(folder).iterdir()), 16))
