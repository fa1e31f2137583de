"""Hysteresis rules and structural models."""

from .hysteresis import Bilinear, Clough, Hysteresis, Takeda

__all__ = ["Bilinear", "Clough", "Hysteresis", "Takeda"]
