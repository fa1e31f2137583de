"""What every command does around its work: messages, progress, reading past bad files, and the exit status."""

import contextlib
import dataclasses
import functools
import inspect
import os
import sys
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import typer

from ..errors import InputError, SolverError
from ..files import printable
from .options import ModelRecords, Reading, Table

if TYPE_CHECKING:
    from ..bridges.model import Model
    from ..records import Suite
    from ..results import Result
    from ..threads import Progress

    Bridge = TypeVar("Bridge", bound=Model)

SOME_INPUT_FAILED, WRONG_USAGE = 1, 2
_SECONDS_BEFORE_BAR = 0.5


def say(kind: str, message: object) -> None:
    print(f"{kind}: {printable(str(message))}", file=sys.stderr)


class Session:
    """One run of a command."""

    def __init__(self) -> None:
        self.failures = 0
        #: The files that were read, none of which may be written over.
        self.inputs: list[str] = []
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

    def will_write(
        self, table: Path | None = None, plot: Path | None = None, check_table: Callable[[Path], None] | None = None
    ) -> None:
        """Refuse unusable output names before any work is done."""
        from ..results.figures import image_format
        from ..results.labelled import check_table_path

        for path, check in ((table, check_table or check_table_path), (plot, image_format)):
            if path is not None:
                check(path)
                if path.is_dir() or not path.parent.is_dir():
                    raise InputError(f"{path}: {'is a folder' if path.is_dir() else 'its folder does not exist'}")
                if any(path.resolve() == Path(other).resolve() for other in [*self.inputs, *map(str, self._outputs)]):
                    raise InputError(f"{path}: is already an input or another output; choose another name")
                self._outputs.append(path)

    def read(self, paths: Sequence[str], reading: Reading, *, moving: bool = False) -> "Suite":
        """The records of every file that can be read, with `moving` not those of zeros. Ends the command if none."""
        from ..records import Record, Suite
        from ..records.reading import ReadOptions, find_files, read_file

        options = ReadOptions(**vars(reading))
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
                    self.inputs.append(file)
                    for record in found:
                        if moving and record.pga == 0.0:
                            self.fail(f"{record.name}: is all zeros")
                        else:
                            records.append(record)
                progress(done, len(files))
        if not records:
            raise typer.Exit(SOME_INPUT_FAILED)
        return Suite(records)

    def load(self, path: Path, kind: "type[Bridge]") -> "Bridge":
        """A model file's bridge. Ends the command if it cannot be used."""
        from ..bridges import load_model

        try:
            bridge = load_model(path)
            if not isinstance(bridge, kind):
                raise InputError(f"{path}: type: this command is for {kind.TYPE!r}, not {bridge.TYPE!r}")
        except InputError as error:
            self.fail(error)
            raise typer.Exit(SOME_INPUT_FAILED) from None
        self.inputs.append(str(path))
        return bridge

    def excitation(self, records: ModelRecords, reading: Reading, spectrum: str | None) -> Any:
        """The records or the design spectrum that was given, or None for the model's own."""
        from ..design import from_text

        if records.paths and spectrum:
            raise InputError("give --records or --spectrum, not both")
        return self.read(records.paths, reading) if records.paths else from_text(spectrum) if spectrum else None

    def analyse(
        self,
        analysis: Callable[..., Any],
        paths: Sequence[str],
        reading: Reading,
        table: Table,
        plot: Path | None,
        **style: Any,
    ) -> None:
        """Run an analysis of records, and write its table and its plot."""
        self.will_write(table.output, plot)
        suite = self.read(paths, reading)
        with progress_bar("Computing") as progress:
            result = analysis(suite, workers=table.workers, progress=progress)
        self.write(result, table.output, table.output_unit)
        if plot is not None:
            result.plot(plot, unit=table.output_unit, **style)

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
    """Give a command its Session as the first argument, and turn errors into messages and an exit status.

    A parameter whose type is a dataclass stands for a group of options, one for each field.
    """
    declared = list(inspect.signature(function).parameters.values())[1:]
    groups = {p.name: p.annotation for p in declared if dataclasses.is_dataclass(p.annotation)}
    members = {name: inspect.signature(group).parameters for name, group in groups.items()}  # type: ignore[arg-type]

    @functools.wraps(function)
    def run(**arguments: Any) -> None:
        session = Session()
        for name, group in groups.items():
            arguments[name] = group(**{member: arguments.pop(member) for member in members[name]})  # type: ignore[operator]
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("always", UserWarning)
                warnings.showwarning = lambda message, *_, **__: session.warn(str(message))
                function(session, **arguments)
        except InputError as error:
            say("error", error)
            raise typer.Exit(WRONG_USAGE) from None
        except SolverError as error:
            say("error", error)
            raise typer.Exit(SOME_INPUT_FAILED) from None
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

    flat = [p for p in declared if p.name not in groups] + [p for group in members.values() for p in group.values()]
    flat.sort(key=lambda p: p.default is not p.empty)
    run.__annotations__ = {p.name: p.annotation for p in flat}
    run.__signature__ = inspect.Signature(flat)  # type: ignore[attr-defined]
    return run
