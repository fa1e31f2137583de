"""One accelerogram, and a sequence of them."""

from collections.abc import Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Self, overload

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import Array, number, real_array
from ..errors import InputError
from ..files import PathLike
from ..results import Axis, figures
from ..units import acceleration_unit
from .components import Direction

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

#: Far beyond any real use, and such that no square or sum in a kernel can overflow.
_LARGEST_PEAK = 1e50
SHORTEST_STEP, LONGEST_STEP = 1e-9, 1e3


class Record:
    """Ground acceleration at equal steps of time. It cannot be changed.

    Args:
        acc: The samples, which are copied.
        dt: The step in seconds.
        unit: The unit of the samples given: "m/s2", "gal", "g" and so on.
        name: Labels the record in results.
        meta: Anything else known of it.
    """

    __slots__ = ("_acc", "_dt", "_meta", "_name", "_pga")

    def __init__(
        self, acc: ArrayLike, dt: float, *, unit: str = "m/s2", name: str = "", meta: Mapping[str, Any] | None = None
    ) -> None:
        samples = real_array(acc, "acc")
        if samples.ndim != 1 or samples.size == 0:
            raise InputError(f"acc: expected a flat list of at least one sample, got shape {samples.shape}")
        step = number(dt, "dt", above=0.0, least=SHORTEST_STEP, most=LONGEST_STEP)
        self._adopt(samples, acceleration_unit(unit), step, str(name), dict(meta or {}))

    @classmethod
    def _from_checked(cls, samples: Array, factor: float, dt: float, name: str, meta: dict[str, Any]) -> Self:
        """For readers: takes over finite samples that nothing else holds."""
        record = cls.__new__(cls)
        record._adopt(samples, factor, dt, name, meta)
        return record

    def _adopt(self, samples: Array, factor: float, dt: float, name: str, meta: dict[str, Any]) -> None:
        self._pga = max(abs(samples.item(samples.argmax())), abs(samples.item(samples.argmin()))) * abs(factor)
        if not self._pga <= _LARGEST_PEAK:
            raise InputError(f"{name or 'acc'}: a peak of {self._pga:g} m/s2 is no acceleration; check the values")
        samples *= factor
        samples.flags.writeable = False
        self._acc, self._dt, self._name, self._meta = samples, dt, name, meta

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self._acc, self._dt, self._name, self._meta)

    @property
    def acc(self) -> Array:
        """The samples in m/s², read-only."""
        return self._acc

    @property
    def dt(self) -> float:
        """The step in seconds."""
        return self._dt

    @property
    def name(self) -> str:
        return self._name

    @property
    def meta(self) -> Mapping[str, Any]:
        """What the file said besides the samples."""
        return MappingProxyType(self._meta)

    @property
    def station(self) -> str | None:
        return self._meta.get("station") or None

    @property
    def direction(self) -> Direction | None:
        """ "horizontal" or "vertical", if known."""
        return self._meta.get("direction")

    @property
    def orientation(self) -> float | None:
        """Degrees clockwise from north of a horizontal component, if known."""
        return self._meta.get("orientation")

    @property
    def pga(self) -> float:
        """Peak ground acceleration in m/s²."""
        return self._pga

    @property
    def duration(self) -> float:
        """Seconds from the first sample to the last."""
        return (self._acc.size - 1) * self._dt

    @property
    def time(self) -> Array:
        """The time of each sample in seconds, from 0."""
        return np.arange(self._acc.size, dtype=np.float64) * self._dt

    def __len__(self) -> int:
        return self._acc.size

    def __repr__(self) -> str:
        return f"<Record {self._name!r}: {len(self)} samples at {self._dt:g} s, PGA {self._pga:.4g} m/s2>"

    def with_samples(self, acc: ArrayLike, dt: float | None = None, *, name: str | None = None) -> "Record":
        """A record of other samples, in m/s², with this one's name, step and what is known of it."""
        return Record(acc, self._dt if dt is None else dt, name=self._name if name is None else name, meta=self._meta)

    def scaled(self, factor: float) -> "Record":
        return self.with_samples(self._acc * number(factor, "factor", least=-1e50, most=1e50))

    def save(self, path: PathLike, *, unit: str = "m/s2") -> None:
        """Write a file that `read` needs no options for: PEER's format, in g, if the name ends in .AT2; else CSV."""
        from .writing import write_record

        write_record(self, path, unit)

    def plot(self, path: PathLike | None = None, *, unit: str = "m/s2", ax: "Axes | None" = None) -> "Figure":
        """Draw acceleration against time, and save it if a path is given."""
        heading, size = figures.axis_title("acceleration", "m/s2", unit)
        ax = figures.panel(ax, height=3.0)
        ax.plot(self.time, self._acc / size, linewidth=0.6)
        ax.set(xlabel="Time (s)", ylabel=heading, xmargin=0.0)
        figures.title(ax, figures.user_text(self._name))
        return figures.finish(ax, path)


def _restore(acc: Array, dt: float, name: str, meta: dict[str, Any]) -> Record:
    return Record(acc, dt, name=name, meta=meta)


class Suite(Sequence[Record]):
    """Records in order. Index it by position, slice or name."""

    def __init__(self, records: Iterable[Record] = ()) -> None:
        self._records = tuple(records)
        for k, record in enumerate(self._records):
            if not isinstance(record, Record):
                raise InputError(f"records[{k}] is a {type(record).__name__}, not a Record; use Record(acc, dt)")

    @property
    def names(self) -> list[str]:
        return [record.name for record in self._records]

    def __len__(self) -> int:
        return len(self._records)

    @overload
    def __getitem__(self, key: int | str) -> Record: ...
    @overload
    def __getitem__(self, key: slice) -> "Suite": ...
    def __getitem__(self, key: int | str | slice) -> "Record | Suite":
        if isinstance(key, slice):
            return Suite(self._records[key])
        if isinstance(key, str):
            return dict(zip(self.names, self._records, strict=True))[key]
        return self._records[key]

    def __add__(self, other: Iterable[Record]) -> "Suite":
        return Suite([*self._records, *other])

    def __repr__(self) -> str:
        return f"<Suite of {len(self)} records>"


Records = Record | Iterable[Record] | ArrayLike


def gather(records: Records, dt: float | None, unit: str | None) -> tuple[Sequence[Record], Axis]:
    """The `records` argument of an analysis as a sequence, with the axis that labels it."""
    given: Any = records
    if isinstance(given, str) or hasattr(given, "__fspath__"):
        raise InputError(f"records: got the path {str(given)!r}; read it first with bridgeseis.read(path)")
    if isinstance(given, Iterable) and not hasattr(given, "__array__"):
        given = list(given)
        if not given:
            raise InputError("records: there are none")

    single = isinstance(given, Record)
    suite: Sequence[Record]
    if single or (isinstance(given, list) and any(isinstance(item, Record) for item in given[:100])):
        if dt is not None or unit is not None:
            raise InputError("dt and unit are for plain arrays; a Record has its own")
        suite = Suite([given] if single else given)
    else:
        if dt is None:
            raise InputError("dt: an array of accelerations needs its time step, as in dt=0.01")
        if not isinstance(given, list):
            given = np.asanyarray(given)
            if given.ndim not in (1, 2) or given.size == 0:
                raise InputError(f"records: expected an array of shape (time) or (record, time), got {given.shape}")
        single = np.ndim(given[0]) == 0
        suite = [
            _row(row, k, dt, "m/s2" if unit is None else unit) for k, row in enumerate([given] if single else given)
        ]
    names = np.array([record.name or str(k) for k, record in enumerate(suite)], dtype=object)
    return suite, Axis("record", np.array(suite[0].name, dtype=object) if single else names)


def _row(samples: ArrayLike, index: int, dt: float, unit: str) -> Record:
    try:
        return Record(samples, dt, unit=unit)
    except InputError as error:
        raise InputError(f"record {index}: {error}") from None


def one_record(record: Record | ArrayLike, dt: float | None, unit: str | None) -> tuple[Record, Axis]:
    suite, axis = gather(record, dt, unit)
    if len(suite) != 1:
        raise InputError(f"record: expected one, got {len(suite)}")
    return suite[0], Axis(axis.name, axis.labels.reshape(()))
