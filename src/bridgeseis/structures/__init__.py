"""Structural models, and the modal analysis that the linear ones share."""

from .lumped.model import GROUND, Link, LumpedHistory, LumpedModel, LumpedResponse, Support
from .modes import Modes
from .support_motions import SupportMotions

__all__ = ["GROUND", "Link", "LumpedHistory", "LumpedModel", "LumpedResponse", "Modes", "Support", "SupportMotions"]
