"""Noticing a constant offset that was left in a record."""

import numpy as np

from ..errors import warn
from .record import Record

#: The mean of a sound record is below 1 % of its peak.
_SMALL_MEAN = 0.03
_FEWEST_SAMPLES = 32
_PARTS = 8


def warn_of_offset(record: Record) -> None:
    """Warn of a large mean that is there all through the record, unlike that of a pulse or of a few cycles.

    A record that is nothing but a constant is a step load, and meant as it is.
    """
    acc = record.acc
    mean = float(acc.sum()) / acc.size
    if abs(mean) <= _SMALL_MEAN * record.pga or acc.size < _FEWEST_SAMPLES or acc.min() == acc.max():
        return
    parts = np.array([part.mean() for part in np.array_split(acc, _PARTS)]) / mean
    if abs(mean) > 2.0 * acc.std() or (parts.min() > 0.0 and np.median(np.abs(parts - 1.0)) < 0.25):
        warn(
            f"{record.name}: its mean of {mean:.3g} m/s2 is large beside its motion, which peaks at "
            f"{np.abs(acc - mean).max():.3g} m/s2 without it; give demean=True (--demean) to remove this offset, "
            "or demean=False (--no-demean) to keep it"
        )
