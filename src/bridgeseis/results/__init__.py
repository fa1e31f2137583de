"""Labelled arrays: their tables, files and plots. This package knows no analysis.

Start with `labelled`, the data. `statistics`, `storage`, `table` and `curves` each make one thing of that data, and
`result` puts them together as the methods of a `Result`. `restoring` reads a saved one back.
"""

from .labelled import Axis, Quantity
from .result import Result, Statistics

__all__ = ["Axis", "Quantity", "Result", "Statistics"]
