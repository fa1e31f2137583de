"""From paths to records."""

import glob
import math
import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..arguments import choice, number
from ..errors import InputError, warn
from ..files import PathLike, read_bytes
from ..units import acceleration_unit
from .components import component, component_of_file
from .formats import FORMATS, recognise
from .formats.source import LAYOUTS, Channel, Source
from .record import LONGEST_STEP, SHORTEST_STEP, Record, Suite


@dataclass(frozen=True)
class ReadOptions:
    """The options of `read`, checked."""

    unit: str | None = None
    dt: float | None = None
    format: str | None = None
    scale: float | None = None
    layout: str | None = None
    demean: bool | None = None

    def __post_init__(self) -> None:
        if self.unit is not None:
            acceleration_unit(self.unit)
        if self.dt is not None:
            number(self.dt, "dt", above=0.0, least=SHORTEST_STEP, most=LONGEST_STEP)
        if self.format is not None:
            choice(self.format, "format", FORMATS)
        if self.scale is not None:
            number(self.scale, "scale")
        if self.layout is not None:
            choice(self.layout, "layout", LAYOUTS)
        if self.demean not in (None, True, False):
            raise InputError(f"demean: expected True, False or None, got {self.demean!r}")


def read(
    paths: PathLike | Iterable[PathLike],
    *,
    unit: str | None = None,
    dt: float | None = None,
    format: str | None = None,
    scale: float | None = None,
    layout: str | None = None,
    demean: bool | None = None,
) -> Suite:
    """Read every channel of some files, folders or glob patterns, in file order.

    Args:
        paths: One or several. A folder is read with its subfolders, sorted by name, without hidden files.
        unit: The unit of acceleration, for files that do not state it. A file's own word wins.
        dt: The time step in seconds, likewise.
        format: "at2", "knet", "jma" or "text", if the content is not to decide.
        scale: Multiplies every sample.
        layout: What the values in a row of plain text are: "channels", or consecutive "samples".
        demean: Whether to subtract the mean. By default K-NET, KiK-net and JMA records lose theirs.
    """
    options = ReadOptions(unit, dt, format, scale, layout, demean)
    given = [paths] if isinstance(paths, str | os.PathLike) else paths
    if not isinstance(given, Iterable):
        raise InputError(f"paths: expected a path or several, got {paths!r}")
    files = dict.fromkeys(file for path in given for file in find_files(path))
    return Suite(record for file in files for record in read_file(file, options))


def read_record(
    path: PathLike,
    *,
    channel: int | str | None = None,
    unit: str | None = None,
    dt: float | None = None,
    format: str | None = None,
    scale: float | None = None,
    layout: str | None = None,
    demean: bool | None = None,
) -> Record:
    """Read exactly one record. `channel` picks one of several, by name or by position from 0; the rest is as `read`."""
    suite = read(path, unit=unit, dt=dt, format=format, scale=scale, layout=layout, demean=demean)
    names = [str(record.meta["channel"]) or record.name for record in suite]
    if isinstance(channel, str):
        found = [record for record, name in zip(suite, names, strict=True) if name.lower() == channel.lower()]
    else:
        found = [record for k, record in enumerate(suite) if channel is None or channel == k]
    if len(found) != 1:
        problem = f"holds {len(suite)} channels" if channel is None else f"has no single channel {channel!r}"
        raise InputError(f"{os.fspath(path)}: {problem}; choose with channel= from {names}")
    return found[0]


def find_files(path: PathLike) -> list[str]:
    """The files that a path, a folder or a glob pattern stands for, spelt as the path was given."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"paths: expected a path, got {path!r}")
    name = os.fspath(path)
    if os.path.isfile(name):  # noqa: PTH113 (a Path would respell the name)
        return [name]
    if name and Path(name).is_dir():
        files = _files_under(name, set())
        if not files:
            raise InputError(f"{name}: the folder holds no files")
        return files
    if os.path.lexists(name):  # a pipe, or a broken link that reading will report
        return [name]
    matches = sorted(glob.glob(name, recursive=True))  # noqa: PTH207
    if not matches:
        raise InputError(f"{name}: no such file or folder")
    return [match for match in matches if not Path(match).is_dir()] or [f for m in matches for f in find_files(m)]


def _files_under(folder: str, visited: set[Path]) -> list[str]:
    real = Path(folder).resolve()
    if real in visited:  # a link back to a folder already read
        return []
    visited.add(real)
    try:
        with os.scandir(folder) as listing:
            entries = sorted((entry for entry in listing if not entry.name.startswith(".")), key=lambda e: e.name)
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror}") from None
    return [file for e in entries for file in (_files_under(e.path, visited) if e.is_dir() else [e.path])]


def read_file(path: str, options: ReadOptions) -> list[Record]:
    """The records of one file."""
    source = Source(path, read_bytes(path), options.layout, options.scale)
    source.format = options.format or recognise(source)
    channels = FORMATS[source.format].read(source)
    if len({channel.name for channel in channels}) < len(channels):
        channels = [channel._replace(name=f"{channel.name}-{k + 1}") for k, channel in enumerate(channels)]
    return [_record(source, channel, options, len(channels) > 1) for channel in channels]


def _record(source: Source, channel: Channel, options: ReadOptions, one_of_several: bool) -> Record:
    """Fill in what the file does not state, and convert to SI."""
    given_unit = None if options.unit is None else acceleration_unit(options.unit)
    unit, dt = channel.unit or given_unit, options.dt if channel.dt is None else channel.dt
    if unit is None or dt is None:
        needs = [("unit", "unit= (--unit), such as g, gal or m/s2")] * (unit is None)
        needs += [("time step", "dt= (--dt), in seconds")] * (dt is None)
        missing, remedies = zip(*needs, strict=True)
        raise source.error(f"the file does not state its {' or '.join(missing)}; give {', and '.join(remedies)}")
    if not SHORTEST_STEP <= dt <= LONGEST_STEP:
        raise source.error(f"the time step is {dt:g} s; it must be from {SHORTEST_STEP:g} to {LONGEST_STEP:g} s")
    if given_unit is not None and not math.isclose(given_unit, unit):
        warn(f"{source.name}: the file states another unit ({unit:g} m/s2), so unit={options.unit!r} is not used")
    if options.dt is not None and not math.isclose(options.dt, dt, rel_tol=1e-6):
        warn(f"{source.name}: the file states a step of {dt:g} s, so dt={options.dt:g} is not used")

    samples = np.ascontiguousarray(channel.samples)
    demean = channel.has_offset if options.demean is None else options.demean
    if demean:
        samples -= (samples / samples.size).sum()
    name = f"{source.name}#{channel.name}" if one_of_several else source.name
    meta = {"format": source.format, "channel": channel.name, "mean_removed": bool(demean), **channel.meta}
    if "direction" not in meta:
        meta.update(component(channel.name) or component_of_file(source.name))
    factor = unit if options.scale is None else unit * float(options.scale)
    return Record._from_checked(samples, factor, float(dt), name, meta)
