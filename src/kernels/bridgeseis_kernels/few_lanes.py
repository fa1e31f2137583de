"""Work that has to be done lane by lane, in only the few lanes where a mask holds. It takes plain floats too."""

import math

from .jit import Array, inline
from .lanes import Lanes, Mask, lane_bits, lane_count, lane_numbers, lane_of, lowest_bit, select


@inline
def _with_lane(value: Lanes, lane: int, replacement: float) -> Lanes:
    return select(abs(lane_numbers(value) - lane) < 0.5, replacement, value)


@inline
def fetch_pairs(array: Array, where: Mask, pairs: Lanes, first: Lanes, second: Lanes) -> tuple[Lanes, Lanes]:
    """`first` and `second`, with some lanes replaced by rows 2 * pairs and 2 * pairs + 1 of a flat array."""
    bits, width = lane_bits(where), lane_count(pairs)
    while bits:
        lane = lowest_bit(bits)
        bits &= bits - 1
        place = 2 * int(lane_of(pairs, lane)) * width + lane
        first, second = _with_lane(first, lane, array[place]), _with_lane(second, lane, array[place + width])
    return first, second


@inline
def deposit_pairs(array: Array, where: Mask, pairs: Lanes, first: Lanes, second: Lanes) -> None:
    """The reverse of `fetch_pairs`."""
    bits, width = lane_bits(where), lane_count(pairs)
    while bits:
        lane = lowest_bit(bits)
        bits &= bits - 1
        place = 2 * int(lane_of(pairs, lane)) * width + lane
        array[place], array[place + width] = lane_of(first, lane), lane_of(second, lane)


@inline
def power_where(where: Mask, base: Lanes, exponent: Lanes) -> Lanes:
    """The other lanes keep `base`."""
    bits, result = lane_bits(where), base
    while bits:
        lane = lowest_bit(bits)
        bits &= bits - 1
        result = _with_lane(result, lane, math.pow(lane_of(base, lane), lane_of(exponent, lane)))
    return result
