"""Accelerograms, and the files they come in."""

from .instruments import rotate
from .jma_scale import jma_intensity
from .reading import from_obspy, read, read_record
from .record import Record
from .suite import Suite

__all__ = ["Record", "Suite", "from_obspy", "jma_intensity", "read", "read_record", "rotate"]
