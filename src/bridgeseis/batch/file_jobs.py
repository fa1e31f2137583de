"""Bulk runs over files, which the workers read for themselves."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ..errors import InputError, collected_warnings
from ..records import Record
from ..records.instruments import instrument_of
from ..records.paths import Input, Paths
from ..records.reading import ReadOptions, inputs_to_read, read_input, spared_by_outputs
from ..results.companions import companion
from ..results.sheets import Outline
from ..support.archives import outer_file
from ..support.fingerprints import digest
from ..support.ledger import Ledger, current_ledger, file_status, noting_in
from ..support.threads import checkpoint
from .analyses import Analysis
from .jobs import ROWS_PER_CHUNK, Chunk, Job, Piece
from .pools import Pool

_FILES_PER_CHUNK, _BYTES_PER_CHUNK = 64, 2**23
#: An archive cannot be cut, so its records are analysed whenever this many samples have been read.
_SAMPLES_IN_HAND = 2_000_000


def _instrument(record: Record) -> str:
    return digest(instrument_of(record))[:16]


@dataclass(frozen=True)
class _FileChunk:
    analysis: Analysis
    inputs: Sequence[Input]
    reading: ReadOptions
    #: How many records each instrument has, if they must be analysed together; None to keep them all together.
    expected: Counter[str] | None
    earlier_failures: Sequence[str] = ()

    def _batches(self, piece: Piece) -> Iterator[list[Record]]:
        batch: list[Record] = []
        samples, missing = 0, Counter[str]()
        for found in (found for each in self.inputs for found in read_input(each, self.reading)):
            checkpoint()
            if isinstance(found, InputError):
                piece.failures.append(str(found))
            elif isinstance(found, str):
                piece.skipped.append(found)
            else:
                batch.append(found)
                samples += len(found)
                if self.expected:
                    key = _instrument(found)
                    missing[key] = missing.pop(key, self.expected[key]) - 1
                    if missing[key] <= 0:
                        del missing[key]
                if samples > _SAMPLES_IN_HAND and self.expected is not None and not missing:
                    yield batch
                    batch, samples = [], 0
        yield batch

    def __call__(self, piece: Piece, threads: int) -> None:
        piece.failures += self.earlier_failures
        batches = self._batches(piece)
        while True:
            with piece.timing("reading"):
                batch = next(batches, None)
            if batch is None:
                return
            self.analysis.apply(batch, piece, threads)


def _instruments(inputs: Sequence[Input], reading: ReadOptions, threads: int) -> list[list[str]]:
    """The instrument of each record of each file."""
    keys: list[list[str]] = []
    with collected_warnings():
        for each in inputs:
            keys.append([])
            for found in read_input(each, reading):
                checkpoint()
                keys[-1] += [_instrument(found)] if isinstance(found, Record) else []
    return keys


def linked(keys: Sequence[Sequence[object]]) -> list[list[int]]:
    """The positions, gathered into the smallest groups that part no key, in the order of their first members."""
    leaders = list(range(len(keys)))

    def leader(k: int) -> int:
        while leaders[k] != k:
            leaders[k] = leaders[leaders[k]]
            k = leaders[k]
        return k

    first_seen: dict[object, int] = {}
    for k, own in enumerate(keys):
        for key in own:
            earlier, later = sorted((leader(first_seen.setdefault(key, k)), leader(k)))
            leaders[later] = earlier
    groups: dict[int, list[int]] = {}
    for k in range(len(keys)):
        groups.setdefault(leader(k), []).append(k)
    return list(groups.values())


def packed(groups: Sequence[Sequence[int]], sizes: Sequence[int], most_members: int, most_size: int) -> list[list[int]]:
    """Runs of whole groups, each within both limits unless one group alone is beyond them."""
    runs: list[list[int]] = [[]]
    size = 0
    for group in groups:
        own = sum(sizes[k] for k in group)
        if runs[-1] and (len(runs[-1]) + len(group) > most_members or size + own > most_size):
            runs.append([])
            size = 0
        runs[-1] += group
        size += own
    return runs


def file_job(analysis: Analysis, paths: Paths, reading: ReadOptions, rows_each: int) -> Job:
    inputs, errors = inputs_to_read(paths, reading)
    failures, ledger = [str(error) for error in errors], current_ledger()
    sizes, stamps = [], []
    for each in inputs:
        ledger.add_input(file := outer_file(each.path))
        status = file_status(file)
        sizes.append(status.st_size if status else 0)
        stamps.append(status.st_mtime_ns if status else 0)
    files_at_once = max(1, min(_FILES_PER_CHUNK, ROWS_PER_CHUNK // rows_each))

    def identity() -> dict[str, str]:
        files = (
            f"{each.path} {each.named} {size} {stamp}" for each, size, stamp in zip(inputs, sizes, stamps, strict=True)
        )
        return {"input files": digest(files, failures), "reading options": digest(reading)}

    def first_look(pool: Pool, runs: Sequence[Sequence[int]]) -> list[list[str]]:
        """The instrument of each record of each file in the runs."""
        unfiltered = ReadOptions(**{**vars(reading), "highpass": None, "lowpass": None})
        looks = (partial(_instruments, [inputs[k] for k in run], unfiltered) for run in runs)
        return [own for part in pool.ordered(looks, len(runs)) for own in part]

    def outline(pool: Pool) -> Outline:
        """A file may hold any number of records, so they are counted. A pipe has no size, and is not read twice."""
        runs = packed([[k] for k, size in enumerate(sizes) if size], sizes, _FILES_PER_CHUNK, _BYTES_PER_CHUNK)
        counts = Counter(key for own in first_look(pool, runs) for key in own)
        if analysis.takes_pairs:
            return analysis.outline(sum(count > 1 for count in counts.values()))
        return analysis.outline(counts.total())

    def plan(pool: Pool) -> list[Chunk]:
        runs = packed([[k] for k in range(len(inputs))], sizes, files_at_once, _BYTES_PER_CHUNK)
        small = len(runs) == 1 and sum(sizes) < _BYTES_PER_CHUNK
        if analysis.pair_by == "order" or (analysis.needs_instruments and small):
            return [_FileChunk(analysis, inputs, reading, None, failures)]
        keys: list[list[str]] = [[]] * len(inputs)
        if analysis.needs_instruments:  # whose files may lie anywhere in the list
            keys = first_look(pool, runs)
            runs = packed(linked(keys), sizes, files_at_once, _BYTES_PER_CHUNK)
        return [
            _FileChunk(
                analysis,
                [inputs[k] for k in run],
                reading,
                Counter(key for k in run for key in keys[k]),
                failures * (n == 0),
            )
            for n, run in enumerate(runs)
        ]

    return Job(identity, plan, outline=outline)


def without_outputs(inputs: Sequence[Input], outputs: Sequence[Path], reading: ReadOptions) -> list[Input]:
    """The overwrite guard, for programs written against version 0.1.0. Runs now get it from their ledger."""
    ledger = Ledger()
    for output in outputs:
        ledger.add_output(output)
        ledger.add_output(companion(output))
    with noting_in(ledger):
        return spared_by_outputs(inputs, reading)
