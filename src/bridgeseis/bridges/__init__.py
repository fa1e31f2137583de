"""The bridge types, their model files, and the papers' methods for them."""

from .cable_stayed import CableStayedBridge, UltimateSettings
from .collapse import Ultimate
from .girder import Fixed, GirderBridge, Movable, Pier, Stopper
from .loading import load_model
from .parts import Box, Girder, Section, Stays, Tower, TowerLinks
from .required import RequiredDuctility, ductility_of_pier
from .simplified import SpringDesign, SwayEstimate, sway_estimate
from .studies import PierResponse
from .sway import FrameSway, Sway, SwayHistory
from .tower import Cable, CableSpan, SuspensionTower, TowerHistory, TowerResponse
from .ultimate import StrengthEstimate, strength_estimate

__all__ = [
    "Box",
    "Cable",
    "CableSpan",
    "CableStayedBridge",
    "Fixed",
    "FrameSway",
    "Girder",
    "GirderBridge",
    "Movable",
    "Pier",
    "PierResponse",
    "RequiredDuctility",
    "Section",
    "SpringDesign",
    "Stays",
    "Stopper",
    "StrengthEstimate",
    "SuspensionTower",
    "Sway",
    "SwayEstimate",
    "SwayHistory",
    "Tower",
    "TowerHistory",
    "TowerLinks",
    "TowerResponse",
    "Ultimate",
    "UltimateSettings",
    "ductility_of_pier",
    "load_model",
    "strength_estimate",
    "sway_estimate",
]
