"""Text in, as people's programs save it; files out, whole or not at all."""

import codecs
import contextlib
import os
import re
import secrets
import shutil
import unicodedata
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from pathlib import Path
from typing import IO, BinaryIO

from .errors import InputError
from .limits import LARGEST_FILE

PathLike = str | os.PathLike[str]

#: The folder in which a bulk run was started, which need not be that of its workers.
START_FOLDER: ContextVar[str] = ContextVar("start folder", default="")
_PIECE = 2**22
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def located(name: str) -> str:
    """Where a file lies whose name may be relative to START_FOLDER."""
    return os.path.join(folder, name) if (folder := START_FOLDER.get()) else name  # noqa: PTH118


def unreadable(path: PathLike, error: OSError) -> InputError:
    return InputError(f"{os.fspath(path)}: cannot be read: {error.strerror or error}")


def read_at_most(file: IO[bytes], name: str, size: int, spend: Callable[[int], None] | None = None) -> bytes:
    """The rest of a file, within the limit on size. `size` is the declared one, or 0; `spend` hears of each piece."""
    pieces: list[bytes] = []
    total = 0
    while max(size, total) <= LARGEST_FILE:
        if not (piece := file.read(min(size - total, _PIECE) if size > total else 4096 if size else _PIECE)):
            return b"".join(pieces)
        pieces.append(piece)
        total += len(piece)
        if spend is not None:
            spend(len(piece))
    raise InputError(f"{name}: is larger than the limit of {LARGEST_FILE >> 20} MiB; split it")


def read_bytes(path: PathLike) -> bytes:
    try:
        with Path(path).open("rb") as file:
            return read_at_most(file, os.fspath(path), os.fstat(file.fileno()).st_size)
    except OSError as error:
        raise unreadable(path, error) from None


def decode(data: bytes, name: str) -> str:
    """Text from UTF-8, UTF-16, UTF-32 or Shift-JIS. Anything else is read as Latin-1, which keeps its numbers."""
    encodings = [encoding for mark, encoding in _MARKS if data.startswith(mark)][:1]
    if not encodings and b"\0" in data[:200]:
        even, odd = data[0:200:2].count(0), data[1:200:2].count(0)
        if max(even, odd) > 4 * min(even, odd) + 2:
            encodings = ["utf-16-be" if even > odd else "utf-16-le"]
    for encoding in encodings or ["utf-8", "cp932", "latin-1"]:
        with contextlib.suppress(UnicodeDecodeError):
            text = data.decode(encoding)
            if "\0" not in text.rstrip("\0"):
                return text.rstrip("\0")
    raise InputError(f"{name}: is not a text file, or its text is damaged")


def plain_forms(text: str) -> str:
    """With full-width digits, signs and blanks in their ASCII forms."""
    # NFKC would turn "10²" into "102".
    text = unicodedata.normalize("NFKC", re.sub("[⁺⁻⁰¹²³⁴-⁹]+", r"^\g<0>", text))
    return text.replace("−", "-").replace("∕", "/").replace("\ufeff", "")


def plain_text(data: bytes, name: str) -> bytes:
    """UTF-8 in plain forms that ends in a newline."""
    if not data.isascii() or b"\0" in data:
        data = plain_forms(decode(data, name)).encode()
    if data.endswith(b"\n"):
        return data
    if b"\n" not in data:
        data = data.replace(b"\r", b"\n")
    return data.rstrip(b"\x1a") + b"\n"


@contextlib.contextmanager
def writing(path: PathLike) -> Iterator[None]:
    """Name the output in any error of the system's."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"{os.fspath(path)}: cannot be written: {error.strerror or error}") from error


def is_stream(path: PathLike) -> bool:
    """Whether it is a pipe or a device, which cannot be replaced."""
    return Path(path).exists() and not Path(path).is_file()


def put_in_place(finished: Path, target: Path) -> None:
    if target.exists():
        shutil.copymode(target, finished)
    finished.replace(target)


@contextlib.contextmanager
def replacing(path: PathLike) -> Iterator[BinaryIO]:
    """A file to write that takes the path's place only once it is complete."""
    with writing(path):
        if is_stream(path):
            with Path(path).open("wb") as file:
                yield file
            return
        target = Path(path).resolve()
        partial = target.with_name(f".{secrets.token_hex(6)}.partial")
        try:
            with partial.open("xb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            put_in_place(partial, target)
        finally:
            partial.unlink(missing_ok=True)


def printable(text: str) -> str:
    """Text with its control characters and undecodable bytes spelt out, safe for a terminal or a label."""
    return "".join(c if c.isprintable() or c == "\u3000" else c.encode("unicode_escape").decode() for c in text)
