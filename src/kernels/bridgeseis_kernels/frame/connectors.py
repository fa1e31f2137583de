"""What joins two equations of a frame, or one and the ground: springs, dampers and stoppers."""

from ..devices import NEVER, Damper, Gap, damper_after, overlap, widened
from ..jit import Array, Indices, inline, routine

SPRING, DAMPER, STOPPER = range(3)
#: Columns of `connectors`. SLACK_AT is the difference of displacements at which it is not deformed. A damper's STRENGTH
#: is its force at 1 m/s, and a stopper breaks at a deformation of LIMIT.
KIND, STIFFNESS, STRENGTH, EXPONENT, LIMIT, SLACK_AT = range(6)
#: Its committed state, with the energy that it has taken.
DEFORMATION, FORCE, SPEED, LOG_FORCE, LOWER_EDGE, UPPER_EDGE, LOST, COLUMNS = range(6, 14)


@inline
def _damper(connector: Array, deformation: float, step: float, commit: bool) -> tuple[float, float]:
    """In a step of no length, as in statics, it is released."""
    if step == 0.0:
        return 0.0, 0.0
    stiffness, strength, exponent = connector[STIFFNESS], connector[STRENGTH], connector[EXPONENT]
    before = Damper(connector[FORCE] / strength, connector[SPEED], connector[LOG_FORCE])
    relaxation = 0.5 * stiffness / strength * step
    after = damper_after(before, stiffness / strength * (deformation - connector[DEFORMATION]), relaxation, exponent)
    if commit:
        connector[LOST] += 0.25 * strength * (before.force + after.force) * (before.speed + after.speed) * step
        connector[SPEED], connector[LOG_FORCE] = after.speed, after.log_force
    softening = relaxation * after.speed / (exponent * after.force) if after.force != 0.0 else 0.0
    return strength * after.force, stiffness / (1.0 + softening)


@inline
def _stopper(connector: Array, deformation: float, commit: bool) -> tuple[float, float]:
    """It breaks only once a step has ended, so that the step has a solution."""
    before, stiffness = Gap(connector[LOWER_EDGE], connector[UPPER_EDGE]), connector[STIFFNESS]
    gap = widened(before, deformation, connector[STRENGTH] / stiffness)
    force, widening = stiffness * overlap(gap, deformation), (gap.upper - before.upper) + (before.lower - gap.lower)
    if commit:
        connector[LOST] += connector[STRENGTH] * widening
        if abs(deformation) >= connector[LIMIT]:
            connector[LOST] += 0.5 * force * force / stiffness
            gap = Gap(-NEVER, NEVER)
        connector[LOWER_EDGE], connector[UPPER_EDGE] = gap
    return force, stiffness if force != 0.0 and widening == 0.0 else 0.0


@routine
def add_connectors(
    connectors: Array,
    equations: Indices,
    slots: Indices,
    displacements: Array,
    step: float,
    commit: bool,
    forces: Array,
    tangent: Array,
) -> None:
    """As `add_stays`. A connector's deformation is its first equation's displacement less its second's."""
    for k in range(len(connectors)):
        connector, first, second = connectors[k], equations[k, 0], equations[k, 1]
        deformation = displacements[first] - displacements[second] - connector[SLACK_AT]
        if connector[KIND] == DAMPER:
            force, stiffness = _damper(connector, deformation, step, commit)
        elif connector[KIND] == STOPPER:
            force, stiffness = _stopper(connector, deformation, commit)
        else:
            force, stiffness = connector[STIFFNESS] * deformation, connector[STIFFNESS]
        if commit:
            connector[DEFORMATION], connector[FORCE] = deformation, force
        forces[first] += force
        forces[second] -= force
        if tangent.size:
            tangent[slots[k, 0]] += stiffness
            tangent[slots[k, 1]] -= stiffness
            tangent[slots[k, 2]] += stiffness
