"""The bridge types, their model files, and the papers' methods for them."""

from .cable_stayed.bridge import CableStayedBridge, UltimateSettings
from .cable_stayed.collapse import StrengthEstimate, strength_estimate
from .cable_stayed.estimated_sway import SpringDesign, SwayEstimate, sway_estimate
from .cable_stayed.linear_sway import FrameSway, Sway, SwayHistory
from .cable_stayed.parts import Box, Girder, Section, Stays, Tower, TowerLinks
from .cable_stayed.ultimate import Ultimate
from .girder.analyses import PierResponse
from .girder.bridge import Fixed, GirderBridge, Movable, Pier, Stopper
from .girder.required_ductility import RequiredDuctility, ductility_of_pier
from .model_files import load_model
from .tower.bridge import Cable, CableSpan, SuspensionTower, TowerHistory, TowerResponse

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
