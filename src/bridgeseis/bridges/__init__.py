"""The bridge types, their model files, and the papers' methods for them."""

from .girder import Fixed, GirderBridge, Movable, Pier, Stopper
from .loading import load_model
from .model import Model
from .required import RequiredDuctility, ductility_of_pier

__all__ = [
    "Fixed",
    "GirderBridge",
    "Model",
    "Movable",
    "Pier",
    "RequiredDuctility",
    "Stopper",
    "ductility_of_pier",
    "load_model",
]
