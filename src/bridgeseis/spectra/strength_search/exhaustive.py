"""The plain search: every strength of a grid, from the elastic one down, and then the first crossing refined."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bridgeseis_kernels.lanes import LANES

from ...support.arguments import Array
from .oscillators import Oscillators

#: From oscillators' numbers and their strengths to their ductilities.
DuctilityOf = Callable[[NDArray[np.intp], Array], Array]

#: The scan gives up at this strength.
WEAKEST = 1e-5
#: A bracket this narrow, as a fraction of the tolerance, holds a jump and no root.
JUMP_WIDTH = 1e-3
_MOST_REFINEMENTS = 60


class Search(NamedTuple):
    targets: Array
    scan_step: float
    tolerance: float


class Found(NamedTuple):
    fractions: Array  # the strengths, with axes (oscillator, target); NaN where none was found
    rows: Array  # those of `Oscillators.rows_at`


class Brackets(NamedTuple):
    """For each oscillator and target, the strengths on either side of the first crossing, and their ductilities."""

    strong: Array
    strong_ductility: Array
    weak: Array  # NaN where the scan found no crossing
    weak_ductility: Array


def brackets_at(fractions: Array, ductilities: Array, rows: NDArray[np.intp], places: NDArray[np.intp]) -> Brackets:
    """From some places in a table of ductilities to the next ones. `fractions` broadcast against that table."""
    fractions = np.broadcast_to(fractions, ductilities.shape)
    strong, weak = (rows, places), (rows, places + 1)
    return Brackets(fractions[strong], ductilities[strong], fractions[weak], ductilities[weak])


def _scan(ductility_of: DuctilityOf, count: int, first: float, targets: Array, step: float) -> Brackets:
    """Lower each strength, a group of lanes at a time, until every target is passed.

    It starts where the spring just stays linear, and has the ductility `first`.
    """
    brackets = Brackets(*np.full((4, count, targets.size), np.nan))
    active, fractions, last = np.arange(count), np.ones(1), np.full(count, first)
    while active.size and fractions[-1] > WEAKEST:
        fractions = fractions[-1] * (1.0 - step) ** np.arange(LANES + 1)
        found = ductility_of(np.repeat(active, LANES), np.tile(fractions[1:], active.size)).reshape(-1, LANES)
        ductilities = np.column_stack([last[active], found])
        passed = found[:, None, :] >= targets[:, None]
        row, target = np.nonzero(passed.any(axis=2) & np.isnan(brackets.weak[active]))
        place = passed[row, target].argmax(axis=1)
        for array, value in zip(brackets, brackets_at(fractions, ductilities, row, place), strict=True):
            array[active[row], target] = value
        last[active] = found[:, -1]
        active = active[np.isnan(brackets.weak[active]).any(axis=1)]
    return brackets


def is_open(brackets: Brackets, search: Search) -> NDArray[np.bool_]:
    """Where the strong side is not yet the answer."""
    is_wide = brackets.strong - brackets.weak > JUMP_WIDTH * search.tolerance * brackets.strong
    return (brackets.strong_ductility / search.targets - 1.0 < -search.tolerance) & is_wide


def refined(ductility_of: DuctilityOf, brackets: Brackets, search: Search, rounds: int) -> Brackets:
    """Narrow the brackets by false position with the Illinois rule, until the strong side meets the target.

    Where ductility jumps over the target, they close on the jump.
    """
    oscillator, target = np.indices(brackets.weak.shape).reshape(2, -1)
    strong, strong_ductility, weak, weak_ductility = (array.flatten() for array in brackets)
    goal, tolerance = search.targets[target], search.tolerance
    under, over = strong_ductility / goal - 1.0, weak_ductility / goal - 1.0
    last_side = np.zeros(strong.size)
    todo = np.flatnonzero(under < -tolerance)
    for _ in range(rounds):
        if not todo.size:
            break
        guess = strong[todo] + (weak[todo] - strong[todo]) * under[todo] / (under[todo] - over[todo])
        ductility = ductility_of(oscillator[todo], guess)
        miss = ductility / goal[todo] - 1.0
        holds = miss <= tolerance
        side = np.where(holds, 1.0, -1.0)
        stale = np.where(side == last_side[todo], 0.5, 1.0)
        under[todo], over[todo] = np.where(holds, miss, stale * under[todo]), np.where(holds, stale * over[todo], miss)
        strong[todo[holds]], strong_ductility[todo[holds]] = guess[holds], ductility[holds]
        weak[todo[~holds]], weak_ductility[todo[~holds]] = guess[~holds], ductility[~holds]
        last_side[todo] = side
        todo = todo[(np.abs(miss) > tolerance) & (strong[todo] - weak[todo] > JUMP_WIDTH * tolerance * strong[todo])]
    return Brackets(*(array.reshape(brackets.weak.shape) for array in (strong, strong_ductility, weak, weak_ductility)))


def search_exhaustively(oscillators: Oscillators, search: Search) -> Found:
    """At a jump, the strength is that of its strong side."""
    first, _ = oscillators.integrator.hysteresis.linear_limit
    brackets = _scan(oscillators.ductility_of, oscillators.periods.size, first, search.targets, search.scan_step)
    fractions = refined(oscillators.ductility_of, brackets, search, _MOST_REFINEMENTS).strong
    fractions[:, search.targets == first] = 1.0
    return Found(fractions, oscillators.rows_at(fractions))
