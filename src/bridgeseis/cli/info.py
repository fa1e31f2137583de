"""The command `info`."""

from typing import TYPE_CHECKING

from . import options
from .session import Session
from .tables import print_table

if TYPE_CHECKING:
    from ..records import Record


def _direction(record: "Record") -> str:
    return record.direction or "" if record.orientation is None else f"{record.orientation:g} deg"


def info(
    session: Session,
    paths: options.Paths,
    reading: options.Reading,
) -> None:
    """Show how files are read: format, station, direction, samples, step and peak of every channel."""
    from ..units import G

    suite = session.read(paths, reading)
    print_table(
        ["record", "format", "station", "direction", "samples", "dt (s)", "length (s)", "PGA (m/s2)", "(gal)", "(g)"],
        (
            [
                r.name,
                r.meta["format"],
                r.station or "",
                _direction(r),
                len(r),
                r.dt,
                r.duration,
                r.pga,
                100 * r.pga,
                r.pga / G,
            ]
            for r in suite
        ),
    )
