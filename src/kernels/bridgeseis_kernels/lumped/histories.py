"""One case, in plain floats, with its state and its energies written down at each sample."""

from ..jit import Array, inline, kernel, routine
from ..views import as_int
from .integrator import (
    ACCELERATION,
    INVERSE_MASS,
    KIND,
    LAST_MOVE,
    POSITION,
    PULL,
    STEP,
    VELOCITY,
    Blocks,
    Layout,
    Load,
    load_of,
    move_masses,
    move_supports,
    pull_links,
    pull_on,
)
from .links import (
    ANCHOR,
    CONTACT,
    DEFORMATION,
    DRAG,
    DRAG_WORK,
    FORCE,
    GAP,
    HARDENING,
    LINEAR,
    LOST,
    LOWER_EDGE,
    STIFFNESS,
    WORK,
    rebound,
)

#: A history has this many columns for each mass, and for each link, and then the energies.
MASS_COLUMNS, LINK_COLUMNS = 2, 3
INPUT, KINETIC, DAMPED, STRAIN, DISSIPATED, ENERGIES = range(6)


@inline
def _strain_energy(kind: int, link: Array) -> float:
    if kind != CONTACT:
        return float(0.5 * link[FORCE] * rebound(kind, link))
    penetration = max(link[LOWER_EDGE] - link[DEFORMATION], 0.0)
    slipping = (link[STIFFNESS] - link[HARDENING]) * (penetration - link[ANCHOR]) ** 2
    return float(0.5 * (link[HARDENING] * penetration**2 + slipping))


@routine
def _note(layout: Layout, blocks: Blocks, supports: int, supplied: float, row: Array) -> None:
    """Write the positions, absolute accelerations, deformations, both forces and the energies."""
    masses, count = len(blocks.nodes) - supports, len(blocks.links)
    energies = row[MASS_COLUMNS * masses + LINK_COLUMNS * count :]
    energies[INPUT] = supplied
    for n in range(masses):
        node = blocks.nodes[supports + n]
        row[n], row[masses + n] = node[POSITION], node[ACCELERATION]
        energies[KINETIC] += 0.5 * node[VELOCITY] ** 2 / node[INVERSE_MASS]
    for k in range(count):
        link, kind = blocks.links[k], as_int(layout.topology[k, KIND])
        first = MASS_COLUMNS * masses + k
        row[first], row[first + count], row[first + 2 * count] = link[DEFORMATION], link[FORCE], link[DRAG]
        strain = _strain_energy(kind, link)
        energies[STRAIN] += strain
        energies[DAMPED] += link[DRAG_WORK]
        if kind in (GAP, CONTACT):  # exactly, so that an error at the moment of contact shows in the balance
            energies[DISSIPATED] += link[LOST]
        elif kind != LINEAR:
            energies[DISSIPATED] += link[WORK] - strain


@inline
def _work_of_the_ground(layout: Layout, blocks: Blocks, supports: int, load: Load) -> float:
    """In the last step: of the first support's acceleration on the masses, and of the others on their links."""
    work = 0.0
    for n in range(1, supports):
        node, pull = blocks.nodes[n], pull_on(layout, blocks.pulls, n)
        work -= 0.5 * (node[PULL] + pull) * node[LAST_MOVE]
        node[PULL] = pull
    for n in range(supports, len(blocks.nodes)):
        node = blocks.nodes[n]
        work -= layout.influences[n] * load.on_velocity * node[LAST_MOVE] / node[INVERSE_MASS]
    return work


@kernel
def trace(layout: Layout, blocks: Blocks, ground: Array, substeps: int, history: Array) -> None:
    """As `shake`, and fill the rows of `history` after the first, which are zeros, one for each sample."""
    supports, supplied, last_step = ground.shape[1], history[0, INPUT - ENERGIES], 0.0
    for i in range(len(ground) - 1):
        for part in range(substeps):
            step, load = blocks.clock[STEP], load_of(ground, i, 0, part, substeps)
            move_supports(blocks.nodes, ground, i, part, substeps, step, True)
            move_masses(layout, blocks, supports, last_step, step, load, True)
            pull_links(layout, blocks, step, True)
            supplied += _work_of_the_ground(layout, blocks, supports, load)
            last_step = step
        move_masses(layout, blocks, supports, last_step, 0.0, Load(0.0, 0.0), False)
        last_step = 0.0
        _note(layout, blocks, supports, supplied, history[i + 1])
