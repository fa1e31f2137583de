"""A record cut into blocks and stretches of blocks, and what the bounds need to know of each."""

from typing import NamedTuple

from ..jit import Array, inline, routine
from ..lanes import LANES, largest, load, maximum, minimum, splat, store
from ..views import shaped

#: The steps in a block, and the blocks in a stretch.
BLOCK, STRETCH = 16, 6


class Load(NamedTuple):
    """The ground acceleration in one block, or the worst of each in a stretch. Time is counted in steps."""

    height: float  # max |a|
    area: float  # at least the integral of |a|
    slope: float  # max |a[i + 1] - a[i]|
    kinks: float  # sum of |a[i + 1] - 2 a[i] + a[i - 1]|
    velocity_bow: float  # at least the ground velocity's greatest distance from its chord
    displacement_bow: float  # the same for the ground displacement


LOAD_SIZE = len(Load._fields)


class Ground(NamedTuple):
    acc: Array  # the record, followed by zeros
    blocks: Array  # a row for each field of Load, a column for each block
    stretches: Array  # likewise


@inline
def blocks_in(steps: int) -> int:
    return (steps + BLOCK - 1) // BLOCK


@inline
def block_count(samples: int) -> int:
    """Enough blocks for the record and a zero after it, in whole stretches and whole rows of lanes."""
    return 3 * LANES * (samples // (3 * LANES * BLOCK) + 1)


@inline
def ground_size(samples: int) -> int:
    blocks = block_count(samples)
    return LOAD_SIZE * (blocks + blocks // STRETCH) + BLOCK * blocks + 1


@inline
def take_ground(space: Array, samples: int) -> tuple[Ground, Array]:
    blocks = block_count(samples)
    first, second, end = LOAD_SIZE * blocks, LOAD_SIZE * (blocks + blocks // STRETCH), ground_size(samples)
    of_blocks, of_stretches = shaped(space, (LOAD_SIZE, blocks)), shaped(space[first:], (LOAD_SIZE, blocks // STRETCH))
    return Ground(space[second:end], of_blocks, of_stretches), space[end:]


@inline
def load_of(loads: Array, k: int) -> Load:
    return Load(loads[0, k], loads[1, k], loads[2, k], loads[3, k], loads[4, k], loads[5, k])


@inline
def _summarise(tile: Array, loads: Array, row: int) -> float:
    """Store the Loads of LANES blocks, whose samples are the columns of the tile, and return their peak."""
    first, last = load(tile, 0), load(tile, BLOCK)
    total, area = 0.5 * (first - last), 0.5 * (abs(first) - abs(last))
    height, slope, kinks, rise = abs(first), splat(0.0), splat(0.0), load(tile, 1) - first
    for i in range(1, BLOCK + 1):
        a = load(tile, i)
        earlier, rise = rise, a - load(tile, i - 1)
        total += a
        area += abs(a)
        height, slope = maximum(height, abs(a)), maximum(slope, abs(rise))
        kinks += abs(rise - earlier)
    mean = total * (1.0 / BLOCK)
    velocity = bow = splat(0.0)
    for i in range(1, BLOCK):
        velocity += 0.5 * (load(tile, i - 1) + load(tile, i)) - mean
        bow = maximum(bow, abs(velocity))
    bow += slope * (1.0 / 8.0)  # the parabola between two samples
    # The mean bends the displacement into a parabola. The rest moves it at a speed of at most `bow`.
    displacement_bow = minimum(height * (BLOCK**2 / 8.0), abs(mean) * (BLOCK**2 / 8.0) + bow * (BLOCK / 2.0))
    for field, value in enumerate((height, area, slope, kinks, bow, displacement_bow)):
        store(loads[field], row, value)
    return largest(height)


@routine
def survey(acc: Array, ground: Ground, tile: Array) -> float:
    """Fill the Ground from a record, and return its peak. `tile` is scratch: BLOCK + 1 rows of lanes."""
    padded, zeros = ground.acc, ground.acc[acc.size :]
    for i in range(acc.size):
        padded[i] = acc[i]
    for i in range(zeros.size):
        zeros[i] = 0.0

    peak = 0.0
    for row in range(ground.blocks.shape[1] // LANES):
        a = padded[row * LANES * BLOCK :]
        for i in range(BLOCK + 1):
            for lane in range(LANES):
                tile[i, lane] = a[lane * BLOCK + i]
        peak = maximum(peak, _summarise(tile, ground.blocks, row))
    for field in range(LOAD_SIZE):
        for stretch in range(ground.stretches.shape[1]):
            worst = 0.0
            for block in range(STRETCH):
                worst = maximum(worst, ground.blocks[field, stretch * STRETCH + block])
            ground.stretches[field, stretch] = worst
    return peak


@inline
def steepest_block(ground: Ground, count: int) -> int:
    """Of the first `count` blocks."""
    steepest, slope = 0, 0.0
    for block in range(count):
        if load_of(ground.blocks, block).slope > slope:
            steepest, slope = block, load_of(ground.blocks, block).slope
    return steepest
