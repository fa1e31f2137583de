"""What every command does around its work: messages, progress, reading past bad files, and the exit status."""

import contextlib
import functools
import inspect
import os
import sys
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

from ..errors import InputError
from ..files import printable

if TYPE_CHECKING:
    from ..records import Suite
    from ..records.reading import ReadOptions
    from ..results import Result
    from ..threads import Progress

SOME_INPUT_FAILED, WRONG_USAGE = 1, 2
_SECONDS_BEFORE_BAR = 0.5


def say(kind: str, message: object) -> None:
    print(f"{kind}: {printable(str(message))}", file=sys.stderr)


class Session:
    """One run of a command."""

    def __init__(self) -> None:
        self.failures = 0
        self._warnings: set[str] = set()
        self._outputs: list[Path] = []

    def fail(self, error: object) -> None:
        """Report an input that cannot be used; the command goes on with the rest."""
        self.failures += 1
        say("error", error)

    def warn(self, message: str) -> None:
        if message not in self._warnings:
            self._warnings.add(message)
            say("warning", message)

    def will_write(self, table: Path | None = None, plot: Path | None = None) -> None:
        """Refuse unusable output names before any work is done."""
        from ..results.figures import image_format
        from ..results.labelled import check_table_path

        for path, check in ((table, check_table_path), (plot, image_format)):
            if path is not None:
                check(path)
                if path.is_dir() or not path.parent.is_dir():
                    raise InputError(f"{path}: {'is a folder' if path.is_dir() else 'its folder does not exist'}")
                self._outputs.append(path)

    def read(self, paths: Sequence[str], options: "ReadOptions") -> "Suite":
        """The records of every file that can be read. Ends the command if there are none."""
        from ..records import Record, Suite
        from ..records.reading import find_files, read_file

        files: dict[str, None] = {}
        for path in paths:
            try:
                files.update(dict.fromkeys(find_files(path)))
            except InputError as error:
                self.fail(error)
        existing = [output for output in self._outputs if output.is_file()]
        records: list[Record] = []
        with progress_bar("Reading") as progress:
            for done, file in enumerate(files, 1):
                is_output = any(Path(file).exists() and output.samefile(file) for output in existing)
                try:
                    found = read_file(file, options)
                except InputError as error:
                    if is_output and file in paths:
                        raise InputError(f"{file}: is both an input and the output; choose another name") from None
                    if not is_output:  # else the result of an earlier run, lying among the records
                        self.fail(error)
                else:
                    if is_output:
                        raise InputError(f"{file}: is both an input and the output; choose another name")
                    records += found
                progress(done, len(files))
        if not records:
            raise typer.Exit(SOME_INPUT_FAILED)
        return Suite(records)

    def write(self, result: "Result", output: Path | None, unit: str = "m/s2") -> None:
        from ..results.table import write_csv

        if output is None:
            write_csv(sys.stdout.buffer, result.columns(unit))
            sys.stdout.flush()
        else:
            result.save(output, unit=unit)


@contextlib.contextmanager
def progress_bar(title: str) -> Iterator["Progress"]:
    """A progress callback that shows a bar on a terminal, once the work has proved long."""
    from rich import progress
    from rich.console import Console

    console = Console(stderr=True)
    bar = progress.Progress(console=console, transient=True, redirect_stdout=False)
    task = bar.add_task(title)
    show_at = time.monotonic() + _SECONDS_BEFORE_BAR

    def update(done: int, total: int) -> None:
        if console.is_terminal and time.monotonic() > show_at:
            bar.update(task, completed=done, total=total)
            bar.start()

    try:
        yield update
    finally:
        if bar.live.is_started:
            bar.stop()


def command(function: Callable[..., None]) -> Callable[..., None]:
    """Give a command its Session as the first argument, and turn errors into messages and an exit status."""

    @functools.wraps(function)
    def run(**arguments: Any) -> None:
        session = Session()
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("always", UserWarning)
                warnings.showwarning = lambda message, *_, **__: session.warn(str(message))
                function(session, **arguments)
        except InputError as error:
            say("error", error)
            raise typer.Exit(WRONG_USAGE) from None
        except MemoryError:
            say("error", "not enough memory; ask for fewer records or periods at a time")
            raise typer.Exit(WRONG_USAGE) from None
        except BrokenPipeError:  # the reader, such as `head`, has seen enough
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        except OSError as error:
            say("error", error)
            raise typer.Exit(WRONG_USAGE) from None
        if session.failures:
            raise typer.Exit(SOME_INPUT_FAILED)

    signature = inspect.signature(function)
    run.__signature__ = signature.replace(parameters=list(signature.parameters.values())[1:])  # type: ignore[attr-defined]
    return run
