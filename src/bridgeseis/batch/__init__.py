"""Sweeps of models, and runs too large to hold in memory."""

from .sweeps import Sweep, sweep

__all__ = ["Sweep", "sweep"]
