"""The files in a folder, or those that match a pattern, whatever else lies among them."""

import errno
import fnmatch
import os
import re
import stat
from collections.abc import Hashable, Iterator

from ..errors import InputError, warn
from ..support.ledger import file_identity, file_status

# Names stay text throughout, since a Path would respell them.
# ruff: noqa: PTH112, PTH116, PTH118

_WILDCARD = re.compile(r"[*?[]")
#: Hidden files, and the lock files of Excel.
_PASSED_OVER = (".", "~$")
_WINDOWS_LINK_LOOP = 1921


def spelt_like(given: str, found: str) -> str:
    """On Windows, which joins names with backslashes: with slashes throughout, if the user wrote any."""
    return found.replace(os.sep, os.altsep) if os.altsep and os.altsep in given else found


def is_worth_reading(path: str) -> bool:
    """For what was found and not named; if not, it warns. Opening a pipe or a device could wait for ever."""
    try:
        if stat.S_ISREG(os.stat(path).st_mode):
            return True
        reason = "it is a pipe, a socket or a device"
    except OSError as error:
        if error.errno == errno.ELOOP or getattr(error, "winerror", None) == _WINDOWS_LINK_LOOP:
            reason = "its symbolic links form a loop"
        elif error.errno == errno.ENAMETOOLONG:
            reason = "its path is too long for the system"
        else:
            return True  # it may have been a record, so reading is left to report it
    warn(f"skipped {path}: {reason}")
    return False


def _is_folder(entry: "os.DirEntry[str]") -> bool:
    try:
        return entry.is_dir()
    except OSError:  # a loop of links
        return False


class Search:
    """One search. A folder that cannot be listed costs only itself, and is added to `errors`."""

    def __init__(self, errors: list[InputError]) -> None:
        self._errors = errors

    def _entries(self, folder: str) -> list["os.DirEntry[str]"]:
        try:
            with os.scandir(folder or os.curdir) as listing:
                return sorted(listing, key=lambda entry: entry.name)
        except OSError as error:
            if error.errno == errno.ENAMETOOLONG:
                warn(f"skipped {folder[:100]}...: its path is too long for the system")
            else:
                self._errors.append(InputError(f"{folder}: cannot be read: {error.strerror}"))
            return []

    def _tree(self, top: str) -> Iterator[tuple[str, "os.DirEntry[str] | None"]]:
        """Each path under a folder in order, the folder first, with its entry unless it is a folder.

        A folder is entered once, however many links lead to it. There is no recursion, so any depth will do.
        """
        entered: set[Hashable] = set()
        pending: list[tuple[str, os.DirEntry[str] | None]] = [(top, None)]
        while pending:
            path, entry = pending.pop()
            if entry is not None and not _is_folder(entry):
                yield path, entry
            elif (identity := file_identity(path or os.curdir, file_status(path or os.curdir))) not in entered:
                entered.add(identity)
                yield path, None
                shown = [each for each in self._entries(path) if not each.name.startswith(_PASSED_OVER)]
                pending += [(os.path.join(path, each.name), each) for each in reversed(shown)]

    def files_under(self, folder: str) -> list[str]:
        """Sorted by name, with those of its subfolders."""
        return [
            path
            for path, entry in self._tree(folder)
            if entry is not None and (entry.is_file(follow_symlinks=False) or is_worth_reading(path))
        ]

    def matches(self, pattern: str) -> list[str]:
        """As `glob.glob` with `**`, sorted. A part of the pattern that exists under its literal name is that."""
        separators = os.sep + (os.altsep or "")
        drive, rest = os.path.splitdrive(pattern)
        relative = rest.lstrip(separators)
        *leading, last = re.split(f"[{re.escape(separators)}]+", relative)
        found = [drive + rest.removesuffix(relative)]
        for part in leading:
            found = [path for folder in found for path in self._matches_in(folder, part) if os.path.isdir(path or ".")]
            found = list(dict.fromkeys(found))
        return sorted({path for folder in found for path in self._matches_in(folder, last) if path})

    def _matches_in(self, folder: str, part: str) -> list[str]:
        if part == "**":
            return [path for path, _ in self._tree(folder)]
        if os.path.lexists(literal := os.path.join(folder, part)):
            return [literal]
        if not _WILDCARD.search(part):
            return []
        names = [each.name for each in self._entries(folder) if part.startswith(".") or not each.name.startswith(".")]
        return [os.path.join(folder, name) for name in fnmatch.filter(names, part)]
