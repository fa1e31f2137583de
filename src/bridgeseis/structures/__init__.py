"""Solvers for structures of any kind. This package knows no type of bridge.

`lumped` integrates masses on a line, and `frame` analyses plane frames. For linear analysis start with `modes`, and
then `modal_response`.
"""

from bridgeseis_moved import keep_former_names

from .lumped.model import LumpedModel
from .lumped.parts import GROUND, Link, Support
from .lumped.results import LumpedHistory, LumpedResponse
from .modes import Modes
from .support_motions import SupportMotions

__all__ = ["GROUND", "Link", "LumpedHistory", "LumpedModel", "LumpedResponse", "Modes", "Support", "SupportMotions"]

keep_former_names(globals())
