"""A sweep in which each case names its own record, its own scale, or both."""

import numbers
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..bridges.model import Attempt, Model
from ..describing.quantities import in_si
from ..errors import InputError
from ..structures.support_motions import Motion
from ..support.arguments import Array
from ..support.files import without_folder
from ..support.spelling import suggestion
from ..support.threads import Progress, checkpoint
from .scaled_motions import SAMPLES_AT_ONCE, ScaledMotions, tell_of_turn

_MOST_CASES_AT_ONCE = 2**12


class OwnMotions(NamedTuple):
    """By the rows of the table of cases. Either may be None, if the cases share all the records or all the scales."""

    records: Sequence[int] | None  # positions
    scales: Array | None

    def of(self, row: int, shared: ScaledMotions) -> ScaledMotions:
        originals = shared.originals if self.records is None else [shared.originals[self.records[row]]]
        return ScaledMotions(originals, shared.factors if self.scales is None else self.scales[row : row + 1])


def _positions(given: Sequence[Any], names: Sequence[str]) -> list[int]:
    """A record is known by its name, by its file's without the folder, or by its position from 0."""
    whole, short = defaultdict(set), defaultdict(set)
    for k, name in enumerate(names):
        whole[name].add(k)
        short[without_folder(name)].add(k)

    def position(row: int, value: Any) -> int:
        name = str(getattr(value, "name", value))
        if not isinstance(value, numbers.Real) and (found := whole.get(name) or short.get(name)):
            if len(found) > 1:
                raise InputError(f"cases: row {row}: several records are named {name!r}; give their positions from 0")
            return min(found)
        if re.fullmatch(r"\d+(\.0)?", name) and float(name) < len(names):
            return int(float(name))
        raise InputError(f"cases: row {row}: no record {name!r} among the {len(names)}; {suggestion(name, names[:50])}")

    return [position(row, value) for row, value in enumerate(given)]


def checked_own_motions(rows: Sequence[Mapping[str, Any]], names: Sequence[str]) -> OwnMotions:
    records = _positions([row["record"] for row in rows], names) if "record" in rows[0] else None
    if "scale" not in rows[0]:
        return OwnMotions(records, None)
    scales = [in_si(row["scale"], "", f"cases: row {k}: scale") for k, row in enumerate(rows)]
    for k, scale in enumerate(scales):
        if not isinstance(scale, numbers.Real) or not abs(float(scale)) <= 1e6:
            raise InputError(f"cases: row {k}: scale: expected a number up to a million, got {scale!r:.60}")
    return OwnMotions(records, np.array(scales, dtype=np.float64))


def _turns(motions: Sequence[ScaledMotions]) -> Iterator[slice]:
    """Successive cases whose scaled motions can be held at once."""
    start = held = 0
    for k, own in enumerate(motions):
        held += own.factors.size * sum(motion.acc.size for motion in own.originals)
        if held >= SAMPLES_AT_ONCE or k + 1 in (start + _MOST_CASES_AT_ONCE, len(motions)):
            yield slice(start, k + 1)
            start, held = k + 1, 0


def analyse_each_under_its_own(
    motions: Sequence[ScaledMotions],
    analyse: Callable[[Sequence[Model], Sequence[Sequence[Motion]], Progress | None], list[Attempt]],
    models: Sequence[Model],
    progress: Progress | None,
) -> list[Attempt]:
    turns, attempts = list(_turns(motions)), []
    for turn, some in enumerate(turns):
        checkpoint()
        told = None if progress is None else partial(tell_of_turn, progress, turn, len(turns))
        attempts += analyse(models[some], [own.made(range(len(own))) for own in motions[some]], told)
    return attempts
