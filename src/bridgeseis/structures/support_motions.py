"""Ground motion that differs from support to support."""

import copy
from collections.abc import Iterable, Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError, warn
from ..records import Record, Suite
from ..records.drift import REMEDY, find_drift, ground_motion, warn_of_drift
from ..records.instruments import Aligned, lined_up, start_times
from ..records.integrals import integrals
from ..records.periods import ALL_PERIODS, periods_held
from ..records.record import scaled_meta
from ..records.suite import Records, gather
from ..results import Axis
from ..support.arguments import axis_values
from ..support.limits import check_memory
from ..support.spelling import first_few

#: A spectrum does not fall away at once: a period may lie outside those held by this factor.
_MARGIN = 1.02
#: A structure with a shorter period than this moves with the ground.
_RIGID = 0.04
#: Seconds that a wave may take to cross a bridge.
_LONGEST_CROSSING = 5.0


class SupportMotions:
    """One earthquake, as a record for each support. Their steps must be equal.

    They are lined up by their starting times, where all have one, and padded with zeros. Ground displacement now
    strains the structure, so it warns if the records drift apart.

    Args:
        records: One for each support, in their order.
        name: Labels the motion in results.
    """

    #: The periods in s that all its records hold. The default is for those that an earlier release pickled.
    periods_held = ALL_PERIODS
    #: The name and the `meta` of each record that it was made of, for reports.
    sources: tuple[tuple[str, dict[str, Any]], ...] = ()

    def __init__(self, records: Iterable[Record], name: str = "") -> None:
        suite = Suite(records)
        if not suite:
            raise InputError("records: expected one for each support")
        name = name or first_few([record.name for record in suite])
        motions = [ground_motion(record.acc, record.dt, record.meta).acc for record in suite]
        self._adopt(lined_up(motions, suite[0].dt, start_times(suite), name), name, suite)
        shaken = [np.cumsum(acc**2) for acc in self.acc.T if acc.any()]
        spans = np.reshape([np.searchsorted(each, [0.01 * each[-1], 0.99 * each[-1]]) for each in shaken], (-1, 2))
        if len(shaken) > 1 and spans[:, 0].max() > spans[:, 1].min() + _LONGEST_CROSSING / self.dt:
            warn(
                f"{name}: one support's shaking is over before another's begins; trim the records to one start (a "
                "file does not keep the time that a filter's padding adds, so filter them after reading)"
            )
        for acc in self.acc.T[1:] - self.acc[:, 0]:
            if find_drift(acc, *integrals(acc, self.dt), self.dt).displacement:
                warn(f"{name}: the baselines drift, so the supports keep moving apart and strain the model; {REMEDY}")
                break

    def _adopt(self, aligned: Aligned, name: str, records: Sequence[Record]) -> None:
        self.name, self.dt = name, aligned.dt
        #: Axes (sample, support).
        self.acc = np.ascontiguousarray(aligned.rows.T)
        self.acc.flags.writeable = False
        shortest, longest = zip(*(periods_held(record.meta) for record in records), strict=True)
        self.sources = tuple((record.name, dict(record.meta)) for record in records)
        self.periods_held = max(shortest), min(longest)

    @classmethod
    def delayed(cls, record: Record, delays: ArrayLike) -> Self:
        """Make a wave that reaches each support after a delay.

        Args:
            record: The wave.
            delays: In s, one for each support. If one is no whole number of the record's steps, the motion gets a finer
                step.

        Returns:
            The `SupportMotions`.
        """
        if not isinstance(record, Record):
            raise InputError(f"record: expected one Record, got {record!r:.60}")
        starts = axis_values(delays, "delays", least=0.0, most=1e6 * record.dt).ravel()
        what, samples = f"delays: {starts.size:,} of up to {starts.max():g} s", len(record) + np.ptp(starts) / record.dt
        check_memory(what, 2 * starts.size * samples, "give one for each support, in seconds")
        motion = ground_motion(record.acc, record.dt, record.meta)
        # Delayed copies part by the ground's velocity times the delay, so only a drift of the velocity matters.
        if motion.drift.velocity and np.ptp(starts) > 0.0:
            warn_of_drift([record.name], "the supports move apart by more than the ground did")
        wave = cls.__new__(cls)
        # A zero in front gives every copy the same start.
        copies = [np.pad(motion.acc, 1)] * starts.size
        wave._adopt(lined_up(copies, record.dt, starts, record.name), f"{record.name}, delayed", [record])
        return wave

    def scaled(self, factor: float) -> Self:
        """Multiply the motion of every support by a factor.

        Args:
            factor: Of either sign.

        Returns:
            The new `SupportMotions`.
        """
        scaled = copy.copy(self)
        scaled.acc = np.column_stack([Record(column, self.dt).scaled(factor).acc for column in self.acc.T])
        scaled.acc.flags.writeable = False
        scaled.sources = tuple((name, scaled_meta(meta, factor)) for name, meta in self.sources)
        return scaled

    def __len__(self) -> int:
        return len(self.acc)


Motion = Record | SupportMotions
Motions = Records | SupportMotions | Iterable[Motion]


def warn_unless_held(motions: Iterable[Motion], shortest: float, longest: float) -> None:
    """Warn of motions that were matched or filtered so that they leave out a structure's periods."""
    lacking = []
    for motion in motions:
        first, last = periods_held(motion.meta) if isinstance(motion, Record) else motion.periods_held
        if longest > _MARGIN * last or _MARGIN * max(shortest, _RIGID) < first:
            lacking.append((motion.name or "the record", first, last))
    if lacking:
        name, first, last = lacking[0]
        period = longest if longest > _MARGIN * last else shortest
        others = f" and {len(lacking) - 1} more" if len(lacking) > 1 else ""
        if first > 0.0:
            cause, remedy = f"was matched from {first:g} to {last:g} s", "match over a period_range that holds it"
        else:
            cause, remedy = f"was high-pass filtered at {1.0 / last:.3g} Hz", "use a record with a lower corner"
        warn(
            f"{name}{others}: {cause}, which leaves out the model's period of {period:.3g} s, so the response may be "
            f"too low; {remedy}"
        )


def warn_of_vertical_in_mean(names: Sequence[str]) -> None:
    if names:
        warn(
            f"{first_few(names)}: is a vertical component, taken as motion "
            "along the bridge, which lowers the mean; take records.horizontals(), or --direction horizontal"
        )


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


def one_motion(record: Motion | ArrayLike, dt: float | None, unit: str | None) -> tuple[Motion, Axis]:
    motions, axis = gather_motions(record, dt, unit)
    if len(motions) != 1:
        raise InputError(f"record: expected one, got {len(motions)}")
    return motions[0], axis
