"""The cases of a sweep: copies of a model with other values at some paths, such as "piers[0].stiffness"."""

import dataclasses
import math
import numbers
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ..bridges.model import rule_settings
from ..design import DesignSpectrum
from ..errors import InputError, suggestion
from ..files import PathLike
from ..hysteresis import Hysteresis
from ..rows import plain_value, read_rows

MOST_CASES = 10_000_000
Table = PathLike | Iterable[Mapping[str, Any]]


def _keys(path: str) -> list[str]:
    if not isinstance(path, str) or not re.fullmatch(r"\w+(?:\.\w+|\.\*|\[(?:-?\d+|\*)\])*", path):
        raise InputError(f'{path!r} is not the path of a field, such as "damping", "piers[0].mass" or "piers[*].mass"')
    return re.findall(r"[-\w*]+", path)


def _members(part: Any, key: str, last: bool) -> list[Any]:
    """The fields or positions of a part that a key stands for."""
    if isinstance(part, tuple):
        if key == "*":
            return list(range(len(part)))
        if re.fullmatch(r"-?\d+", key) and -len(part) <= int(key) < len(part):
            return [int(key) % len(part)]
        named = [k for k, item in enumerate(part) if getattr(item, "name", None) == key]
        if not named:
            raise InputError(f"no item {key!r} in a list of {len(part)}; give a position from 0, a name, or *")
        return named
    if isinstance(part, Mapping) and (last or key in part):
        return [key]
    if isinstance(part, DesignSpectrum | str) and key not in getattr(part, "__dataclass_fields__", ()):
        raise InputError(
            f"there is no {key!r} in {part!r:.60}; to vary a spectrum's settings, give it as a table of them, as in "
            'spectrum={"code": "road_bridge", "ground": "II"}'
        )
    if not dataclasses.is_dataclass(part):
        raise InputError(f"there is no {key!r} in {part!r:.60}")
    known = [field.name for field in dataclasses.fields(part)]
    if key not in known:
        raise InputError(f"{type(part).__name__} has no {key!r}" + (f"; {suggestion(key, known)}" if known else ""))
    return [key]


def _item(part: Any, member: Any) -> Any:
    return part[member] if isinstance(part, tuple | Mapping) else getattr(part, member)


def _check(part: Any, keys: Sequence[str]) -> None:
    for member in _members(part, keys[0], len(keys) == 1):
        if keys[1:]:
            _check(_item(part, member), keys[1:])


def changed(part: Any, changes: Sequence[tuple[Sequence[str], Any]], made: dict[Any, Any]) -> Any:
    """A copy with every change made at once, so that only the final state has to be valid.

    `made` keeps the changed inner parts, which the cases of a grid mostly share.
    """
    new: dict[Any, Any] = {}
    deeper: dict[Any, list[tuple[Sequence[str], Any]]] = {}
    for keys, value in changes:
        for member in _members(part, keys[0], len(keys) == 1):
            if keys[1:]:
                deeper.setdefault(member, []).append((keys[1:], value))
            else:
                new[member] = value
    for member, inner in deeper.items():
        old = new[member] if member in new else _item(part, member)
        key = id(old), *((*keys, id(value)) for keys, value in inner)
        if key not in made:
            made[key] = changed(old, inner, made), old, inner  # holding the objects keeps their ids their own
        new[member] = made[key][0]
    if isinstance(part, tuple):
        return tuple(new.get(k, item) for k, item in enumerate(part))
    if isinstance(part, Hysteresis):  # whose class takes plain numbers, where a model file may say "5 %"
        new = rule_settings(new)
    return {**part, **new} if isinstance(part, Mapping) else dataclasses.replace(part, **new)


def from_text(text: str) -> Any:
    """A number, true or false if the text is one; else the text."""
    for convert in (int, float, lambda word: {"true": True, "false": False}[word.lower()]):
        try:
            return convert(text)
        except (ValueError, KeyError):
            pass
    return text


def _read_table(path: PathLike) -> list[Mapping[str, Any]]:
    """A title may carry its column's unit, as in "bearings.gap (cm)"."""
    rows: list[Mapping[str, Any]] = []
    for row in read_rows(path):
        settings: dict[str, Any] = {}
        for title, cell in row.cells.items():
            key, unit = re.fullmatch(r"(.*?)\s*(?:\((.*)\))?", title, re.S).groups()  # type: ignore[union-attr]
            if not cell:
                raise InputError(f"{row.place}: {title} is empty")
            if key.lower() == "case":
                settings["case"] = cell
            elif key.split(".")[-1] == "name":
                settings[key] = cell
            else:
                value = plain_value(cell, row.place)
                settings[key] = f"{value} {unit}" if unit else from_text(value)
        rows.append(settings)
    return rows


class Cases(Sequence[dict[str, Any]]):
    """The settings of each case: every row of a table, times every point of a grid, the last path varying fastest."""

    def __init__(self, model: object, vary: Mapping[str, Iterable[Any]] | None, table: Table | None) -> None:
        if vary is not None and not isinstance(vary, Mapping):
            raise InputError('vary: expected paths with their values, as in {"damping": [0.02, 0.05]}')
        self.grid: dict[str, list[Any]] = {}
        for path, values in (vary or {}).items():
            if isinstance(values, str | Mapping) or not isinstance(values, Iterable) or not (listed := list(values)):
                raise InputError(f"{path}: expected a list of at least one value, got {values!r:.60}")
            self.grid[path] = [value.item() if isinstance(value, np.generic) else value for value in listed]
        given: Any = table
        given = given.to_dict("records") if hasattr(given, "to_dict") else given
        self.rows: list[Mapping[str, Any]] = (
            [{}] if given is None else _read_table(given) if isinstance(given, str | os.PathLike) else list(given)
        )
        if not self.rows or not all(
            isinstance(row, Mapping) and row.keys() == self.rows[0].keys() for row in self.rows
        ):
            raise InputError("cases: expected a table's file, or a list of dicts that all have the same keys")
        self.columns = [key for key in self.rows[0] if key != "case"]
        self.paths = {path: _keys(path) for path in (*self.columns, *self.grid)}
        if len(self.paths) < len(self.columns) + len(self.grid):
            raise InputError(
                f"{next(path for path in self.columns if path in self.grid)}: is in both the grid and the table"
            )
        self.shape = (len(self.rows), *map(len, self.grid.values()))
        if math.prod(self.shape) > MOST_CASES:
            raise InputError(f"the sweep has {math.prod(self.shape):,} cases; the limit is {MOST_CASES:,}")
        for path, keys in self.paths.items():
            # A path inside a part that is itself replaced can only be checked case by case.
            if not any(keys[: len(other)] == other != keys for other in self.paths.values()):
                try:
                    _check(model, keys)
                except InputError as error:
                    raise InputError(f"{path}: {error}") from None

    def __len__(self) -> int:
        return math.prod(self.shape)

    def __getitem__(self, index: int) -> dict[str, Any]:  # type: ignore[override]
        if index >= len(self):
            raise IndexError(index)
        row, *places = np.unravel_index(index, self.shape)
        return {
            "case": index,
            **self.rows[row],
            **{path: values[k] for (path, values), k in zip(self.grid.items(), places, strict=True)},
        }

    def numeric(self, path: str) -> bool:
        """Whether every value at a path is a number."""
        values = self.grid[path] if path in self.grid else (row[path] for row in self.rows)
        return all(isinstance(value, numbers.Real) for value in values)

    def model(self, model: Any, index: int, made: dict[Any, Any]) -> Any:
        settings = self[index]
        return changed(model, [(keys, settings[path]) for path, keys in self.paths.items()], made)
