"""Masses on a line, joined by links. Each lane is another case of the same topology.

Positions are relative to the first support, so every mass is loaded by that support's acceleration. Other supports are
nodes without inverse mass, which their own acceleration moves. The scheme is explicit and of second order (velocity
Verlet), with dashpots driven by the predicted velocity. All state is in the caller's arrays, so a run can be cut into
slices of time.
"""

from ..jit import Array, Indices, inline, kernel, routine
from ..lanes import Lanes, any_of, first_lane, load, maximum, select, splat, store
from .links import (
    CLEARANCE,
    DASHPOT,
    DEFORMATION,
    DRAG,
    FORCE,
    GAP,
    LINEAR,
    LINK_PEAK,
    LOWER_EDGE,
    OFFSET,
    PEAK_DRAG,
    SLOPE,
    STRENGTH,
    UPPER_EDGE,
    WORK,
    rebound,
    spring_force,
    unloading_stiffness,
)

#: Columns of `topology`. A link with Takeda's rule has the number of its block of memory in the last.
FIRST, SECOND, KIND, BLOCK = range(4)
#: Rows of a node's block. PULL is the sum of the links' forces; LAST_MOVE is kept for a support's work.
INVERSE_MASS, POSITION, VELOCITY, PULL, ACCELERATION, NODE_PEAK, PEAK_ACCELERATION, LAST_MOVE, NODE_ROWS = range(9)
#: Rows of `clock`: the sub-step, the sample at which the supports stop, and that at which the run does.
STEP, RECORD_END, RUN_END = range(3)
#: A history has this many columns for each mass, and for each link, and then the energies.
MASS_COLUMNS, LINK_COLUMNS = 2, 3
INPUT, KINETIC, DAMPED, STRAIN, DISSIPATED, ENERGIES = range(6)


@inline
def _raise_peaks(block: Array, row: int, one: Lanes, other: Lanes) -> None:
    """Two peaks in consecutive rows. They seldom rise, and stores are what limits this kernel."""
    if any_of((abs(one) > load(block, row)) | (abs(other) > load(block, row + 1))):
        store(block, row, maximum(load(block, row), abs(one)))
        store(block, row + 1, maximum(load(block, row + 1), abs(other)))


@inline
def _pull_links(topology: Indices, nodes: Array, links: Array, memory: Array, metered: bool, last: bool) -> Lanes:
    """Sum the links' forces on the nodes. If `metered`, return the energy that the dashpots took."""
    damped = splat(0.0)
    for k in range(len(topology)):
        first, second, link = nodes[topology[k, FIRST]], nodes[topology[k, SECOND]], links[k]
        deformation = load(second, POSITION) - load(first, POSITION)
        force = spring_force(topology[k, KIND], link, deformation, memory, topology[k, BLOCK])
        drag = load(link, DASHPOT) * (load(second, VELOCITY) - load(first, VELOCITY))
        if metered:
            move = deformation - load(link, DEFORMATION)
            damped += 0.5 * (load(link, DRAG) + drag) * move
            store(link, WORK, load(link, WORK) + 0.5 * (load(link, FORCE) + force) * move)
            store(link, DRAG, drag)
        if metered or last:
            store(link, DEFORMATION, deformation)
            store(link, FORCE, force)
        _raise_peaks(link, LINK_PEAK, deformation, force)
        if topology[k, KIND] >= LINEAR and not any_of(abs(force + drag) > 0.0):
            continue
        _raise_peaks(link, PEAK_DRAG, drag, force + drag)
        if topology[k, FIRST] > 0:  # nothing reads the pull on the first support
            store(first, PULL, load(first, PULL) + force + drag)
        store(second, PULL, load(second, PULL) - force - drag)
    return damped


@inline
def _move(node: Array, step: Lanes, on_position: Lanes, on_velocity: Lanes) -> float:
    """Advance under two means of the acceleration over the step. Returns the first lane's move."""
    move = step * (load(node, VELOCITY) + 0.5 * step * on_position)
    store(node, POSITION, load(node, POSITION) + move)
    store(node, VELOCITY, load(node, VELOCITY) + step * on_velocity)
    return first_lane(move)


@routine
def _note(
    topology: Indices, nodes: Array, links: Array, supports: int, supplied: float, damped: float, row: Array
) -> None:
    """Write the first lane's positions, absolute accelerations, deformations, both forces and energies."""
    masses, count = len(nodes) - supports, len(links)
    energies = row[MASS_COLUMNS * masses + LINK_COLUMNS * count :]
    energies[INPUT], energies[DAMPED] = supplied, damped
    for n in range(masses):
        node = nodes[supports + n]
        row[n], row[masses + n] = node[POSITION, 0], node[ACCELERATION, 0]
        energies[KINETIC] += 0.5 * node[VELOCITY, 0] ** 2 / node[INVERSE_MASS, 0]
    for k in range(count):
        link, kind = links[k], topology[k, KIND]
        first = MASS_COLUMNS * masses + k
        row[first], row[first + count], row[first + 2 * count] = link[DEFORMATION, 0], link[FORCE, 0], link[DRAG, 0]
        store(link, OFFSET, rebound(kind, link))
        strain = 0.5 * link[FORCE, 0] * link[OFFSET, 0]
        energies[STRAIN] += strain
        if kind == GAP:  # exactly, so that an error at the moment of contact shows in the balance
            widened = link[UPPER_EDGE, 0] - link[LOWER_EDGE, 0] - 2.0 * link[CLEARANCE, 0]
            energies[DISSIPATED] += link[STRENGTH, 0] * widened
        elif kind != LINEAR:
            energies[DISSIPATED] += link[WORK, 0] - strain


@kernel
def shake(
    topology: Indices,
    nodes: Array,
    links: Array,
    memory: Array,
    ground: Array,
    clock: Array,
    sample: int,
    substeps: int,
    history: Array,
) -> None:
    """Advance through `ground`, the accelerations by (sample, support, lane) from the given sample on.

    `nodes` and `links` are blocks of rows of lanes; supports come first among the nodes. `memory` has at least one row
    of LANES * MEMORY_SIZE. Unless `history` is empty, its rows after the first are filled, one for each sample.
    """
    supports, metered = ground.shape[1], len(history) > 0
    supplied = history[0, INPUT - ENERGIES] if metered else 0.0
    damped = history[0, DAMPED - ENERGIES] if metered else 0.0
    for i in range(len(ground) - 1):
        step = select(load(clock, RUN_END) > sample + i, load(clock, STEP), 0.0)
        for n in range(1, supports):
            store(nodes[n], VELOCITY, select(load(clock, RECORD_END) > sample + i, load(nodes[n], VELOCITY), 0.0))
        for part in range(substeps):
            # The load's weights in the exact change of position, and of velocity.
            early, middle = (part + 1.0 / 3.0) / substeps, (part + 0.5) / substeps
            before, rise = load(ground[i], 0), load(ground[i + 1], 0) - load(ground[i], 0)
            on_position, on_velocity = before + early * rise, before + middle * rise
            for n in range(1, supports):
                own, own_rise = load(ground[i], n), load(ground[i + 1], n) - load(ground[i], n)
                move = _move(
                    nodes[n], step, own + early * own_rise - on_position, own + middle * own_rise - on_velocity
                )
                supplied -= 0.5 * move * nodes[n, PULL, 0]
                nodes[n, LAST_MOVE, 0] = move
                store(nodes[n], PULL, splat(0.0))
            for n in range(supports, len(nodes)):
                node = nodes[n]
                move = _move(node, step, load(node, ACCELERATION) - on_position, load(node, ACCELERATION) - on_velocity)
                if metered:
                    supplied -= first_lane(on_velocity) * move / node[INVERSE_MASS, 0]
                store(node, PULL, splat(0.0))
            damped += first_lane(_pull_links(topology, nodes, links, memory, metered, i == len(ground) - 2))
            for n in range(1, supports):
                supplied -= 0.5 * nodes[n, LAST_MOVE, 0] * nodes[n, PULL, 0]
            for n in range(supports, len(nodes)):
                node = nodes[n]
                acceleration = load(node, PULL) * load(node, INVERSE_MASS)
                store(node, VELOCITY, load(node, VELOCITY) + 0.5 * step * (acceleration - load(node, ACCELERATION)))
                store(node, ACCELERATION, acceleration)
                _raise_peaks(node, NODE_PEAK, load(node, POSITION), acceleration)
        if metered:
            _note(topology, nodes, links, supports, supplied, damped, history[i + 1])
    for k in range(len(links)):
        store(links[k], SLOPE, unloading_stiffness(topology[k, KIND], links[k]))
        store(links[k], OFFSET, load(links[k], DEFORMATION) - rebound(topology[k, KIND], links[k]))
