"""Structural models, and the modal analysis that the linear ones share."""

from .lumped import GROUND, Link, LumpedHistory, LumpedModel, LumpedResponse, Support
from .modes import Modes
from .motions import SupportMotions

__all__ = ["GROUND", "Link", "LumpedHistory", "LumpedModel", "LumpedResponse", "Modes", "Support", "SupportMotions"]
