"""Making sure of the default step where stoppers are struck.

A long series of impacts can magnify any small error a thousandfold, so no one step is fine enough for every such run,
and only another run can tell. One with half the sub-steps is cheap and clears nine in ten; the rest run more finely.
"""

from collections.abc import Sequence

import numpy as np

from bridgeseis_kernels.lumped import links

from ...support.threads import Progress
from .stepping import Outcome, Run, run_all

#: A run is suspect if the coarser one differs from it by this fraction,
_SUSPECT = 0.005
#: and gives way to one with this many times its sub-steps if that differs by this fraction.
_FINER, _TOO_COARSE = 4, 0.008
#: The finer run should have a sixteenth of that difference as its error. Beyond this one, it is checked in its turn.
_NOT_YET_SETTLED, _REFINEMENTS = 0.02, 3


def _difference(one: Outcome, other: Outcome) -> float:
    """The largest in any link's peak deformation or spring force, as a fraction of that peak."""
    peaks, others = (np.array([each.deformation, each.spring_force]) for each in (one, other))
    floor = 1e-3 * peaks.max(axis=1, keepdims=True) + 1e-300  # a link that hardly moves decides nothing
    return float(np.max(np.abs(others - peaks) / np.maximum(peaks, floor)))


def run_checked(runs: Sequence[Run], workers: int | None, progress: Progress | None = None) -> list[Outcome]:
    """As `run_all`, but a run whose step was left to us is repeated more finely if its peaks depend on that."""
    outcomes = run_all(runs, workers, progress)

    def again(chosen: list[int], factor: float) -> dict[int, Outcome]:
        changed = [runs[k]._replace(substeps=max(int(factor * outcomes[k].substeps), 1)) for k in chosen]
        return dict(zip(chosen, run_all(changed, workers), strict=True))

    struck = [
        k
        for k, run in enumerate(runs)
        if run.default_step and outcomes[k].spring_force[run.network.kinds == links.GAP].any()
    ]
    coarser = again(struck, 0.5)
    suspects = [k for k in struck if runs[k].substeps == 1 or _difference(outcomes[k], coarser[k]) > _SUSPECT]
    for _ in range(_REFINEMENTS):
        finer, suspects = again(suspects, _FINER), []
        for k, fine in finer.items():
            difference = _difference(outcomes[k], fine)
            if difference > _TOO_COARSE:
                outcomes[k] = fine
            if difference > _NOT_YET_SETTLED:
                suspects.append(k)
    for k in suspects:
        outcomes[k] = outcomes[k]._replace(step_decides=True)
    return outcomes


def with_checked_step(run: Run) -> Run:
    """For a history: the run with the sub-steps that its peaks are found with."""
    if not (run.default_step and np.any(run.network.kinds == links.GAP)):
        return run
    return run._replace(substeps=run_checked([run], 1)[0].substeps)
