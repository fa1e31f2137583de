"""The bridge types, their model files, and the papers' methods for them."""

from .cable_stayed import CableStayedBridge, UltimateSettings
from .girder import Fixed, GirderBridge, Movable, Pier, Stopper
from .loading import load_model
from .parts import Box, Girder, Section, Stays, Tower, TowerLinks
from .required import ductility_of_pier
from .simplified import sway_estimate
from .tower import Cable, CableSpan, SuspensionTower
from .ultimate import strength_estimate

__all__ = [
    "Box",
    "Cable",
    "CableSpan",
    "CableStayedBridge",
    "Fixed",
    "Girder",
    "GirderBridge",
    "Movable",
    "Pier",
    "Section",
    "Stays",
    "Stopper",
    "SuspensionTower",
    "Tower",
    "TowerLinks",
    "UltimateSettings",
    "ductility_of_pier",
    "load_model",
    "strength_estimate",
    "sway_estimate",
]
