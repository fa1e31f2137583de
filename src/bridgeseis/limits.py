"""Limits on size. They stand far above real use, and turn a damaged or hostile input into a quick, clear refusal."""

import math

from .errors import InputError

#: Of a file, an archive's member or a workbook's content. An archive itself is read as a stream, and may be larger.
LARGEST_FILE = 2**28
#: An archive may expand to this many times its size, or to SMALL_EXPANSION bytes if that is more.
GREATEST_EXPANSION, SMALL_EXPANSION = 200, 2**26
DEEPEST_NESTING = 4
#: Of a record that is read or resampled: 55 hours at 100 Hz.
MOST_SAMPLES = 20_000_000
#: Of a result that is held in memory: 8 GB.
MOST_VALUES = 1_000_000_000


def check_samples(count: float, place: str) -> None:
    if count > MOST_SAMPLES:
        raise InputError(f"{place}: {count:,.0f} samples are more than the limit of {MOST_SAMPLES:,}; use a part")


def check_result_size(*sizes: int) -> None:
    """`sizes` are the number of quantities and the length of each axis."""
    if math.prod(sizes) > MOST_VALUES:
        raise InputError(
            f"the result would hold {math.prod(sizes):,} values, more than the limit of {MOST_VALUES:,}; "
            "ask for fewer at a time, or stream it to a file with bridgeseis.batch.run"
        )
