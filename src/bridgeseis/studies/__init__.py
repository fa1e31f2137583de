"""Many analyses of one model. Start with `sweeps`, which runs its `cases` under `scaled_motions`."""

from .sweeps import Sweep, sweep

__all__ = ["Sweep", "sweep"]
