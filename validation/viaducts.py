"""Generated viaducts beside OpenSeesPy. Its error at an impact is of first order, so beyond 2 % it is run more finely.

python -m validation.viaducts COUNT RECORD... prints the largest differences in any part's peak displacement. Each
record is cut to its strongest 12 s, and scaled to a peak velocity of 0.5 to 0.9 m/s.
"""

import sys
import warnings
from collections import Counter

import numpy as np

import bridgeseis as bs
from tests import opensees_viaducts, plausible

SECONDS, STEPS = 12.0, (5e-4, 1e-4, 2e-5)


def strongest_part(record, peak_velocity):
    """With a second of taper at each end."""
    count, energy = min(round(SECONDS / record.dt), len(record) - 1), np.cumsum(record.acc**2)
    start = int(np.argmax(energy[count:] - energy[:-count]))
    time = record.dt * np.arange(count)
    acc = record.acc[start : start + count] * np.clip(np.minimum(time, time[-1] - time), 0, 1)
    return record.with_samples(acc * peak_velocity / np.abs(record.velocity).max())


def main(count, records):
    devices, differences = Counter(), {False: {}, True: {}}
    for seed in range(count):
        viaduct = plausible.viaduct(seed, takeda=False)
        record = strongest_part(records[seed % len(records)], 0.5 + 0.1 * (seed // 2 % 5))
        with warnings.catch_warnings(record=True) as heard:
            warnings.simplefilter("always", bs.InputWarning)
            ours = viaduct.response(record)
        for step in STEPS:
            theirs = opensees_viaducts.peak_displacements(viaduct, record, round(record.dt / step), seconds_after=3.0)
            if (difference := np.abs(ours.peak_displacement / theirs - 1).max()) < 0.02:
                break
            print(f"{seed}: {difference:.3%} with OpenSeesPy at {1e3 * step:g} ms", flush=True)
        pounds = ours.peak_force[np.isin(ours.coords["kind"], ["contact", "backfill", "restrainer", "stopper"])].any()
        differences[bool(pounds)][seed] = difference
        devices.update(device.TYPE for device in viaduct.devices)
        print(f"{seed}: {difference:.3%}", "pounds" * int(pounds), *(each.message for each in heard), flush=True)
    print(dict(devices))
    for pounds, found in differences.items():
        print("with" if pounds else "without", f"pounding: {len(found)}, at most {max(found.values()):.2%}")


if __name__ == "__main__":
    main(int(sys.argv[1]), bs.read(sys.argv[2:]))
