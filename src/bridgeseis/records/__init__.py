"""Accelerograms, and the files they come in."""

from .reading import read, read_record
from .record import Record, Suite

__all__ = ["Record", "Suite", "read", "read_record"]
