"""From paths, folders and patterns to files."""

import glob
import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from ..containers import members, outer_file
from ..errors import InputError
from ..files import PathLike, located, read_bytes
from ..ledger import names_with_suffix, note_search

Paths = PathLike | Iterable[PathLike]


class Input(NamedTuple):
    path: str  # spelt as the user gave it
    named: bool  # by the user, and not just found in a folder or by a pattern


def each_path(paths: Paths) -> list[PathLike]:
    given = [paths] if isinstance(paths, str | os.PathLike) else paths
    if not isinstance(given, Iterable):
        raise InputError(f"paths: expected a path or several, got {paths!r}")
    return list(given)


def find_inputs(paths: Paths) -> tuple[list[Input], list[InputError]]:
    """Each file once, in order, and an error for each path that leads to none."""
    named: dict[str, bool] = {}
    errors = []
    for path in each_path(paths):
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"paths: expected a path, got {path!r:.60}")
        try:
            for file in _files(os.fspath(path)):
                named[file] = named.get(file, False) or file == os.fspath(path)
        except InputError as error:
            errors.append(error)
    return [Input(*item) for item in named.items()], errors


def _files(name: str) -> list[str]:
    if os.path.isfile(name):  # noqa: PTH113 (a Path would respell the name)
        return [name]
    if name and Path(name).is_dir():
        files = _files_under(name, set())
        if not files:
            raise InputError(f"{name}: the folder holds no files")
        return files
    if os.path.lexists(outer_file(name)):  # an archive's member, a pipe, or a broken link that reading will report
        return [name]
    matches = sorted(glob.glob(name, recursive=True))  # noqa: PTH207
    if not matches:
        raise InputError(f"{name}: no such file or folder")
    return [match for match in matches if not Path(match).is_dir()] or [f for m in matches for f in _files(m)]


def _files_under(folder: str, visited: set[Path]) -> list[str]:
    real = Path(folder).resolve()
    if real in visited:  # a link back to a folder already read
        return []
    visited.add(real)
    try:
        with os.scandir(folder) as listing:
            found = sorted((entry.path, entry.is_dir()) for entry in listing if not entry.name.startswith((".", "~$")))
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror}") from None
    return [file for path, is_folder in found for file in (_files_under(path, visited) if is_folder else [path])]


def split_folder(name: str) -> tuple[str, str]:
    """The folder or archive that holds a file, and the file's own name."""
    own = re.split(r"[/\\!]", name)[-1]
    return name[: len(name) - len(own)], own


def files_beside(name: str, suffix: str) -> Iterator[bytes]:
    """The content of the files with a suffix in the same folder or archive."""
    if (outer := outer_file(name)) != name:
        yield from (member.data for member in members(outer) if member.name.lower().endswith(suffix))
    elif Path(located(name)).is_file():
        folder, own = Path(name).parent, Path(name).name
        names = names_with_suffix(Path(located(name)).parent, suffix)
        note_search(folder, suffix, names)
        # That of the same station is usually named like it.
        for other in sorted(names, key=lambda other: -len(os.path.commonprefix([other, own]))):  # noqa: RUF071
            yield read_bytes(folder / other)
