"""Labelled arrays: their tables, files and plots. This package knows no analysis.

Start with `labelled`, the data. `statistics`, `storage`, `table`, `sheets` and `plain_plots` each make one thing of
that data, and `result` puts them together as the methods of a `Result`. `bundles` gives those to a group of results,
and `restoring` reads a saved one back.
"""

from .labelled import Axis, Quantity
from .result import Result, Statistics

__all__ = ["Axis", "Quantity", "Result", "Statistics"]
