"""Ground motion that differs from support to support."""

from collections.abc import Iterable, Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import axis_values
from ..errors import InputError, warn
from ..records import Record, Suite
from ..records.instruments import aligned
from ..records.integrals import integrals
from ..records.suite import Records, gather
from ..results import Axis


class SupportMotions:
    """One earthquake, as a record for each support. Their steps must be equal.

    They are lined up by their starting times, where all have one, and padded with zeros. Ground displacement now
    strains the structure, so the records must be free of drift.
    """

    def __init__(self, records: Iterable[Record], name: str = "") -> None:
        suite = Suite(records)
        if not suite:
            raise InputError("records: expected one for each support")
        self.name, self.dt = name or f"{suite[0].name} and {len(suite) - 1} more", suite[0].dt
        #: Axes (sample, support).
        self.acc = np.ascontiguousarray(aligned(suite).T)
        self.acc.flags.writeable = False
        velocity = integrals(self.acc.T, self.dt)[0]
        if (drift := np.ptp(velocity[:, -1])) > 0.02 * np.abs(velocity).max():
            warn(f"{self.name}: the supports end up moving apart at {drift:.2g} m/s; correct the records' baselines")

    @classmethod
    def delayed(cls, record: Record, delays: ArrayLike) -> Self:
        """A wave that reaches each support after its delay in seconds, rounded to a whole step."""
        steps = np.rint(axis_values(delays, "delays", least=0.0, most=1e6 * record.dt).ravel() / record.dt).astype(int)
        # A zero in front gives every copy the same start.
        return cls(
            [record.with_samples(np.pad(record.acc, (1 + count, 1))) for count in steps], f"{record.name}, delayed"
        )

    def scaled(self, factor: float) -> Self:
        return type(self)([Record(column, self.dt).scaled(factor) for column in self.acc.T], self.name)

    def __len__(self) -> int:
        return len(self.acc)


Motion = Record | SupportMotions
Motions = Records | SupportMotions | Iterable[Motion]


def gather_motions(motions: Motions, dt: float | None, unit: str | None) -> tuple[Sequence[Motion], Axis]:
    """As `gather`, but an item may also be a SupportMotions."""
    if isinstance(motions, SupportMotions):
        return [motions], Axis("record", np.array(motions.name, dtype=object))
    given: Any = motions
    if isinstance(given, Iterable) and not isinstance(given, str) and not hasattr(given, "__array__"):
        given = list(given)
        if any(isinstance(item, SupportMotions) for item in given):
            Suite(item for item in given if not isinstance(item, SupportMotions))
            return given, Axis("record", np.array([item.name or str(k) for k, item in enumerate(given)], dtype=object))
    return gather(given, dt, unit)
