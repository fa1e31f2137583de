"""The analyses of records that can be run in bulk, applied so that one bad record costs no other."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from .. import spectra
from ..errors import InputError, SolverError, collected_warnings, suggestion
from ..records import Record
from ..records.instruments import horizontal_pairs
from ..results import Result
from .jobs import Piece

ANALYSES: dict[str, Callable[..., Result]] = {
    "spectra": spectra.response_spectrum,
    "rotd": spectra.rotd_spectrum,
    "measures": spectra.intensity_measures,
    "fourier": spectra.fourier_spectrum,
    "ductility": spectra.ductility_spectrum,
    "strength": spectra.strength_spectrum,
}
PAIRINGS = ("instrument", "order")


@dataclass(frozen=True)
class Analysis:
    name: str
    options: Mapping[str, Any]
    pair_by: str = "instrument"

    @property
    def needs_instruments(self) -> bool:
        """Whether the components of an instrument must be analysed together."""
        return self.name in ("rotd", "measures")

    def _call(self, items: Sequence[Any], threads: int) -> Result:
        records = list(zip(*items, strict=True)) if self.name == "rotd" else [items]
        return ANALYSES[self.name](*records, **self.options, workers=threads)

    def trial(self) -> Result:
        """The result for a record of zeros, which checks the options before any file is read."""
        parameters = list(inspect.signature(ANALYSES[self.name]).parameters.values())[2 if self.name == "rotd" else 1 :]
        for name in self.options.keys() - {each.name for each in parameters}:
            raise InputError(f"{name}: is no option of {self.name}; {suggestion(name, [p.name for p in parameters])}")
        required = [each.name for each in parameters if each.default is each.empty]
        for name in [*required, *["frequencies"] * (self.name == "fourier")]:
            if self.options.get(name) is None and not (name == "periods" and name in self.options):
                raise InputError(f"{name}: {self.name} needs it")
        still = Record([0.0, 0.0], 1e-6)
        with collected_warnings():
            return self._call([(still, still) if self.name == "rotd" else still], 1)

    def apply(self, records: Sequence[Record], piece: Piece, threads: int) -> None:
        with piece.timing("computing"):
            self.apply_to_items(self._pairs(records, piece) if self.name == "rotd" else records, piece, threads)

    def apply_to_items(self, items: Sequence[Any], piece: Piece, threads: int) -> None:
        """Items are records, or pairs of them."""
        try:
            piece.results += [self._call(items, threads)] if items else []
        except (InputError, SolverError) as error:
            if len(items) > 1:
                for half in (items[: len(items) // 2], items[len(items) // 2 :]):
                    self.apply_to_items(half, piece, threads)
            else:
                names = [record.name for record in (items[0] if self.name == "rotd" else items)]
                piece.failures.append(
                    str(error) if any(name in str(error) for name in names) else f"{names[0]}: {error}"
                )

    def _pairs(self, records: Sequence[Record], piece: Piece) -> list[tuple[Record, Record]]:
        if self.pair_by == "instrument":
            pairs, errors = horizontal_pairs(records)
            piece.failures += map(str, errors)
            return pairs
        if piece.failures:
            raise InputError(f"records are paired by their order, so none may fail, but {piece.failures[0]}")
        kept = [record for record in records if record.direction != "vertical"]
        if len(kept) % 2:
            raise InputError(f"records are paired by their order, but there are {len(kept)} that are not vertical")
        return list(zip(kept[::2], kept[1::2], strict=True))
