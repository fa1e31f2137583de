"""A bulk run, cut into chunks that can be computed anywhere. The cuts do not depend on the number of workers."""

import contextlib
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..errors import collected_warnings
from ..results import Result
from ..results.labelled import joined
from ..results.storage import Description, arrow_table, describe
from ..results.table import csv_header, csv_rows
from .pools import Pool

#: A chunk holds about this many rows at most.
ROWS_PER_CHUNK = 40_000


@dataclass
class Piece:
    """What one chunk gave."""

    results: list[Result] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    seconds: dict[str, float] = field(default_factory=dict)
    #: In place of the results, once they are encoded for a file.
    description: Description | None = None
    header: bytes = b""
    data: bytes = b""

    @contextlib.contextmanager
    def timing(self, stage: str) -> Iterator[None]:
        start = time.perf_counter()
        yield
        self.seconds[stage] = self.seconds.get(stage, 0.0) + time.perf_counter() - start

    def encode(self, file_format: str, unit: str) -> None:
        result, self.results = joined(self.results) if len(self.results) > 1 else self.results[0], []
        self.description = describe(result, unit)
        if file_format == "csv":
            columns = result._columns(unit)
            self.header, self.data = csv_header(columns), b"".join(csv_rows(columns))
        else:
            import pyarrow

            table, sink = arrow_table(result, unit), pyarrow.BufferOutputStream()
            with pyarrow.ipc.new_stream(sink, table.schema) as writer:
                writer.write_table(table)
            self.data = sink.getvalue().to_pybytes()


#: Fills a Piece, on so many threads.
Chunk = Callable[[Piece, int], None]


class Job(NamedTuple):
    #: Digests of what decides the result, each under the name by which a change in it is reported.
    identity: Callable[[], dict[str, str]]
    #: May use the pool for a first look at the inputs.
    plan: Callable[[Pool], Sequence[Chunk]]


@dataclass(frozen=True)
class ChunkTask:
    """All that a worker needs."""

    chunk: Chunk
    file_format: str | None
    unit: str

    def __call__(self, threads: int) -> Piece:
        piece = Piece()
        with collected_warnings() as piece.warnings:
            self.chunk(piece, threads)
        if self.file_format is not None and piece.results:
            with piece.timing("formatting"):
                piece.encode(self.file_format, self.unit)
        return piece
