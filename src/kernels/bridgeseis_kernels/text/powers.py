"""Powers of ten to about 100 bits, for converting numbers to and from text."""

import numpy as np

from ..jit import Array

LOWEST_POWER, HIGHEST_POWER = -345, 345


def _powers_of_ten() -> Array:
    rows = []
    for k in range(LOWEST_POWER, HIGHEST_POWER + 1):
        scaled = (10**k << 1300) if k >= 0 else (1 << 1300) // 10**-k
        surplus = scaled.bit_length() - 106
        top = scaled >> surplus
        rows.append((float(top), float(top - int(float(top))), surplus - 1300))
    return np.array(rows)


#: Rows (high, low, twos) with 10^k = (high + low) 2^twos, from k = LOWEST_POWER.
POWERS = _powers_of_ten()
