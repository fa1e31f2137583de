"""From paths, folders and patterns to files."""

import os
import stat
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from ..errors import InputError
from ..support.archives import members, outer_file
from ..support.files import PathLike, located, read_bytes
from ..support.ledger import file_status, names_with_suffix, note_search
from .folders import Search, is_worth_reading, spelt_like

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
    errors: list[InputError] = []
    for path in each_path(paths):
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"paths: expected a path, got {path!r:.60}")
        try:
            for file in _files(os.fspath(path), Search(errors)):
                named[file] = named.get(file, False) or file == os.fspath(path)
        except InputError as error:
            errors.append(error)
    return [Input(*item) for item in named.items()], errors


def _files(name: str, search: Search) -> list[str]:
    status = file_status(name)
    if status is not None and stat.S_ISDIR(status.st_mode):
        folders, files = [name], []
    elif status is not None or os.path.lexists(outer_file(name)):  # an archive's member, or a link that leads nowhere
        return [name]
    else:
        matches = search.matches(name)
        if not matches:
            raise InputError(f"{name}: no such file or folder")
        files = [match for match in matches if not os.path.isdir(match) and is_worth_reading(match)]  # noqa: PTH112
        folders = [] if files else list(filter(os.path.isdir, matches))
    files += [file for folder in folders for file in search.files_under(folder)]
    if not files:
        raise InputError(f"{name}: {'the folder holds' if folders else 'matches'} no files")
    return [spelt_like(name, file) for file in files]


def split_folder(name: str) -> tuple[str, str]:
    """The folder or archive that holds a file, and the file's own name."""
    start = 1 + max(name.rfind("/"), name.rfind("\\"), name.rfind("!"))
    return name[:start], name[start:]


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
