"""The directions of `rotated`, and its workspace."""

from typing import NamedTuple

import numpy as np

from ..jit import Array, inline
from ..lanes import (
    LANES,
    Lanes,
    load,
    sqrt,
)
from .between import (
    SEARCH_ROWS,
)
from .blocks import WEIGHT_ROWS, first_aligned, take_rows
from .hull import Point
from .loads import STRETCH, Ground, block_count, ground_size, take_ground

ANGLES = 180
#: Directions in a row of peaks: whole degrees from the first component towards the second, and a few repeats.
DIRECTIONS = 192
DIRECTION_ROWS = DIRECTIONS // LANES
COSINES, SINES = np.cos(np.radians(np.arange(DIRECTIONS))), np.sin(np.radians(np.arange(DIRECTIONS)))
LIST_ROWS = 128


class _Component(NamedTuple):
    ground: Ground
    ends: Array  # x and y at the start of each block
    x: Array  # the lists: a row for each entry, a column for each oscillator
    y: Array


class Work(NamedTuple):
    first: _Component
    second: _Component
    weights: Array
    tops: Array  # which `jump` fills, to no purpose here
    search: Array
    samples: Array  # where each listed step starts
    rows: Array  # and a bit for each row of directions in which it may pass a peak
    held: Array  # a few values for each oscillator, in the rows below
    peaks: Array  # for each oscillator, DIRECTION_ROWS rows of directions
    excess: Array  # for each block that was stepped through, how far outside the octagon its samples came
    stepped: Array  # the numbers of the blocks that may leave the octagon


LISTED, ANGLE, DAMPING, _HELD_ROWS = range(4)


@inline
def workspace_size(samples: int) -> int:
    """How many doubles `rotated_peaks` needs for a pair of that length, or a shorter one."""
    blocks = block_count(samples)
    rows = WEIGHT_ROWS + SEARCH_ROWS + 6 * LIST_ROWS + _HELD_ROWS + DIRECTIONS + 6 * blocks + 8
    return LANES * rows + blocks + 2 * ground_size(samples)


@inline
def _component(space: Array, samples: int) -> tuple[_Component, Array]:
    ends, space = take_rows(space[first_aligned(space) :], 2 * block_count(samples) + 2)
    x, space = take_rows(space, LIST_ROWS)
    y, space = take_rows(space, LIST_ROWS)
    ground, space = take_ground(space, samples)
    return _Component(ground, ends, x, y), space


@inline
def divide(space: Array, length: int) -> Work:
    first, space = _component(space, length)
    second, space = _component(space, length)
    weights, space = take_rows(space[first_aligned(space) :], WEIGHT_ROWS)
    tops, space = take_rows(space, 3 * (block_count(length) // STRETCH))
    search, space = take_rows(space, SEARCH_ROWS)
    samples, space = take_rows(space, LIST_ROWS)
    rows, space = take_rows(space, LIST_ROWS)
    held, space = take_rows(space, _HELD_ROWS)
    peaks, space = take_rows(space, DIRECTIONS)
    excess, space = take_rows(space, block_count(length))
    return Work(first, second, weights, tops, search, samples, rows, held, peaks, excess, space[: block_count(length)])


@inline
def directions(row: int) -> Point:
    return Point(load(COSINES, row), load(SINES, row))


@inline
def norm(first: Lanes, second: Lanes) -> Lanes:
    return sqrt(first * first + second * second)
