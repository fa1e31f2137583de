"""Labelled arrays: their tables, files and plots. This package knows no analysis."""

from .labelled import Axis, Quantity, Result
from .statistics import Statistics

__all__ = ["Axis", "Quantity", "Result", "Statistics"]
