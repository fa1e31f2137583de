"""Whether the default step was fine enough, where stoppers were struck.

A long series of impacts can magnify any small error a thousandfold, so no step is fine enough for every such run, and
only another run can tell. One with half the sub-steps is cheap and clears nine in ten; the rest are run more finely.
"""

from collections.abc import Sequence

import numpy as np

from bridgeseis_kernels import lumped

from ..errors import warn
from ..threads import Progress
from .stepping import Outcome, Run, run_all

#: A run is suspect if the coarser one differs by the first fraction, and warns if the finer does by the second.
_SUSPECT, _TOO_COARSE = 0.005, 0.008
_FINER = 4


def _difference(one: Outcome, other: Outcome) -> float:
    """The largest in any link's peak deformation or spring force, as a fraction of that peak."""
    peaks, others = (np.array([each.deformation, each.spring_force]) for each in (one, other))
    floor = 1e-3 * peaks.max(axis=1, keepdims=True) + 1e-300  # a link that hardly moves decides nothing
    return float(np.max(np.abs(others - peaks) / np.maximum(peaks, floor)))


def run_and_check(runs: Sequence[Run], workers: int | None, progress: Progress | None) -> list[Outcome]:
    """As `run_all`, with a warning if a finer step would change a peak by about 1 % or more."""
    with_gaps = [k for k, run in enumerate(runs) if np.any(run.network.ends[:, lumped.KIND] == lumped.GAP)]
    coarser = [runs[k]._replace(substeps=max(runs[k].substeps // 2, 1)) for k in with_gaps]
    found = run_all([*runs, *coarser], workers, progress)
    outcomes, rough = found[: len(runs)], dict(zip(with_gaps, found[len(runs) :], strict=True))

    def is_suspect(k: int) -> bool:
        struck = outcomes[k].spring_force[runs[k].network.ends[:, lumped.KIND] == lumped.GAP].any()
        return bool(struck) and (runs[k].substeps == 1 or _difference(outcomes[k], rough[k]) > _SUSPECT)

    suspects = list(filter(is_suspect, with_gaps))
    finer = run_all([runs[k]._replace(substeps=_FINER * runs[k].substeps) for k in suspects], workers)
    differences = {k: _difference(outcomes[k], fine) for k, fine in zip(suspects, finer, strict=True)}
    if unsettled := [k for k in suspects if differences[k] > _TOO_COARSE]:
        worst = max(unsettled, key=differences.__getitem__)
        others = f" (and so in {len(unsettled) - 1} more runs)" if len(unsettled) > 1 else ""
        warn(
            f"{runs[worst].motion.name or 'the record'}: a finer step changes a peak by {differences[worst]:.1%}"
            f"{others}, as repeated impacts magnify small errors; give substeps={_FINER**2 * runs[worst].substeps} "
            "(--substeps), and sweep the gaps, to which the result is as sensitive"
        )
    return outcomes
