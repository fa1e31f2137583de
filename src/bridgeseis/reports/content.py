"""The pieces that a calculation sheet is made of, before they are set out as a page or printed."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from ..bridges.viaduct.checks import rounded_up
from ..results import Result
from ..structures.support_motions import Motion, SupportMotions

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Table(NamedTuple):
    """Its title and headings are our words. Of its text cells, only those in the columns `worded` are."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Any]]
    worded: Sequence[int] = ()


#: A table, or a sentence.
Block = Table | str


class Picture(NamedTuple):
    """It is drawn only when a page is written."""

    caption: str
    draw: "Callable[[], Figure]"


class CheckRow(NamedTuple):
    """A demand beside its limit, both in the unit that `item` ends with."""

    part: str
    item: str
    demand: float
    limit: float
    #: False also if there is no demand, as after a collapse.
    ok: bool

    @classmethod
    def of(cls, part: str, item: str, demand: Any, limit: Any) -> "CheckRow":
        return cls(part, item, float(demand), float(limit), bool(demand <= limit))

    @property
    def cells(self) -> list[Any]:
        ratio = rounded_up(self.demand / self.limit, 3) if self.limit else math.nan
        return [self.part, self.item, self.demand, self.limit, ratio, "OK" if self.ok else "NG"]


def check_table(title: str, rows: Sequence[CheckRow]) -> Table:
    return Table(title, ["part", "item", "demand", "limit", "ratio", ""], [row.cells for row in rows], worded=[1])


@dataclass
class Content:
    """All that one kind of sheet has to say. `page` adds what every sheet has."""

    #: Its key in methods.toml, which has its title too.
    kind: str
    name: str
    results: list[Block]
    pictures: list[Picture]
    checks: list[CheckRow] = field(default_factory=list)
    #: What the checks' demands and limits are.
    basis: str = ""
    model: Any = None
    #: The records, if any; and the design spectrum that they should fit, or that stands in for them.
    motions: Sequence[Motion] = ()
    target: Any = None
    #: At which the spectra are drawn, and in s the periods that are marked on them.
    damping: float = 0.05
    periods: Sequence[float] = ()
    #: What must stand beside the verdict, lest that mislead.
    headlines: Sequence[str] = ()


def sources_of(motion: Motion) -> Sequence[tuple[str, Mapping[str, Any]]]:
    """The name and the `meta` of each record that a motion was made of."""
    return motion.sources if isinstance(motion, SupportMotions) else [(motion.name, motion.meta)]


def describe_records(result: Result, over: str = "worst") -> str:
    """For a table that shows the worst values over the records, or their mean."""
    names = result.axis("record").labels.ravel()
    return str(names[0]) if names.size == 1 else f"the {over} of {names.size} records"


def magnitudes(result: Result, quantity: str, over: str) -> Any:
    """The worst or the mean over the records. Signs are dropped first, or residuals to either side would cancel."""
    values = abs(result[quantity])
    return values.max(axis=0) if over == "worst" else values.mean(axis=0)


def table_by_record(title: str, result: Result, columns: Sequence[tuple[str, str, float]]) -> list[Block]:
    """Of a result with several records; each column is a quantity, its heading and the size of its unit."""
    names = result.axis("record").labels.ravel().tolist()
    values = [
        result[quantity].tolist() if size == 1.0 else (result[quantity] / size).tolist()
        for quantity, _, size in columns
    ]
    headings = ["record", *(heading for _, heading, _ in columns)]
    return [Table(title, headings, list(zip(names, *values, strict=True)))] if len(names) > 1 else []
