"""Structural models, and the modal analysis that the linear ones share."""

from .lumped import GROUND, Link, LumpedModel, Support
from .modes import Modes
from .motions import SupportMotions

__all__ = ["GROUND", "Link", "LumpedModel", "Modes", "Support", "SupportMotions"]
