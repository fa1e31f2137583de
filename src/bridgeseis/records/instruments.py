"""Components that one instrument recorded together: finding them, aligning them and rotating them."""

import math
import re
from collections.abc import Hashable, Iterable, Sequence

import numpy as np

from ..arguments import Array, number
from ..errors import InputError
from ..limits import check_samples
from .paths import split_folder
from .record import Record

#: Degrees by which two horizontal components may miss a right angle.
_SKEW = 2.0
_COMPONENT_IN_NAME = re.compile(r"(?<=[._-])(?:NS|EW|UD)(?=[12]?(?:\.\w{3,4})?$)", re.I)


def instrument_of(record: Record) -> Hashable:
    """Equal for the components of one recording: those of a file, or of a folder's files, that state the same."""
    meta = record.meta
    file = str(meta.get("file", record.name))
    stated = tuple(meta.get(key) for key in ("format", "stage", "station", "event", "sensor"))
    if "start_timestamp" in meta:  # such files name no event, and components may start a little apart
        stated += ((meta["start_timestamp"] + 0.5) // 300.0,)
    if record.station and not ("file" in meta and record.name.startswith(f"{file}#")):
        return split_folder(file)[0], *stated
    return _COMPONENT_IN_NAME.sub("", file), *stated


def by_instrument(records: Iterable[Record]) -> list[list[int]]:
    """The positions of each instrument's records."""
    groups: dict[Hashable, list[int]] = {}
    for k, record in enumerate(records):
        groups.setdefault(instrument_of(record), []).append(k)
    return list(groups.values())


def horizontal_pairs(records: Sequence[Record]) -> tuple[list[tuple[Record, Record]], list[InputError]]:
    """The two horizontal components of each instrument, and an error for each instrument that has not just two."""
    pairs, errors = [], []
    for positions in by_instrument(records):
        group = [records[k] for k in positions]
        found = [record for record in group if record.direction == "horizontal"]
        if len(found) == 2:
            pairs.append((found[0], found[1]))
        else:
            names = ", ".join(record.name for record in group[:4]) + ", ..." * (len(group) > 4)
            errors.append(
                InputError(
                    f"{names}: a pair needs 2 components known to be horizontal, and this instrument has {len(found)}; "
                    "give the pairs yourself (--pair-by order)"
                )
            )
    return pairs, errors


def check_pair(first: Record, second: Record) -> None:
    """Refuse two records that are known not to be horizontal and at right angles, or that cannot be aligned."""
    for record in (first, second):
        if record.direction == "vertical":
            raise InputError(f"{record.name or 'a record'}: is vertical; a pair is two horizontal components")
    polarised = first is second or first.name == second.name != ""  # one record, twice
    if first.orientation is not None and second.orientation is not None and not polarised:
        apart = (second.orientation - first.orientation) % 180.0
        if abs(apart - 90.0) > _SKEW:
            raise InputError(f"{first.name} and {second.name}: point {apart:g}° apart, not at right angles")
    _leads([first, second])


def _leads(records: Sequence[Record]) -> list[int]:
    """How many samples each record starts after the earliest."""
    names = " and ".join(record.name or "a record" for record in records)
    dt = records[0].dt
    if not all(math.isclose(record.dt, dt, rel_tol=1e-7) for record in records):
        raise InputError(f"{names}: their steps differ ({[r.dt for r in records]} s); use resampled on one")
    timed = all("start_timestamp" in record.meta for record in records)
    starts = [
        record.meta.get("time_shift", 0.0) + (record.meta["start_timestamp"] if timed else 0.0) for record in records
    ]
    if max(starts) - min(starts) > min(record.duration for record in records):
        raise InputError(f"{names}: they do not overlap in time")
    return [round((start - min(starts)) / dt) for start in starts]


def aligned(records: Sequence[Record]) -> Array:
    """The samples as rows of one array, with zeros where a record has not begun or has ended."""
    leads = _leads(records)
    length = max(lead + len(record) for lead, record in zip(leads, records, strict=True))
    check_samples(length, records[0].name)
    rows = np.zeros((len(records), length))
    for row, lead, record in zip(rows, leads, records, strict=True):
        row[lead : lead + len(record)] = record.acc
    return rows


def rotate(first: Record, second: Record, angle: float) -> tuple[Record, Record]:
    """Two horizontal components on axes that are turned by `angle` degrees from the first towards the second."""
    if not (isinstance(first, Record) and isinstance(second, Record)):
        raise InputError("first and second: expected a Record each")
    angle = number(angle, "angle")
    check_pair(first, second)
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    turned = np.array([[cos, sin], [-sin, cos]]) @ aligned([first, second])
    earliest = (first, second)[_leads([first, second]).index(0)]
    records = []
    for record, acc in zip((first, second), turned, strict=True):
        meta = {
            key: value for key, value in earliest.meta.items() if key not in ("orientation", "channel", "component")
        }
        if first.orientation is not None and second.orientation is not None:
            clockwise = (second.orientation - first.orientation) % 360.0 < 180.0
            meta["orientation"] = (record.meta["orientation"] + (angle if clockwise else -angle)) % 360.0
        records.append(Record(acc, first.dt, name=f"{record.name} turned {angle:g}°".strip(), meta=meta))
    return records[0], records[1]
