"""The command `info`."""

from . import options
from .session import Session
from .tables import print_table


def info(
    session: Session,
    paths: options.Paths,
    reading: options.Reading,
) -> None:
    """Show how files are read: format, samples, step and peak of every channel."""
    from ..units import G

    suite = session.read(paths, reading)
    print_table(
        ["record", "format", "samples", "dt (s)", "length (s)", "PGA (m/s2)", "(gal)", "(g)"],
        ([r.name, r.meta["format"], len(r), r.dt, r.duration, r.pga, 100 * r.pga, r.pga / G] for r in suite),
    )
