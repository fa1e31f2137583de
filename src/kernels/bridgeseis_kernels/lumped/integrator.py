"""Masses joined by links. Each lane is another case of the same layout; one case alone runs in plain floats.

Positions are relative to the first support, so every mass is loaded by that support's acceleration. Other supports are
nodes without inverse mass, which their own acceleration moves. The scheme is explicit and of second order (velocity
Verlet), with dashpots driven by the predicted velocity. All state is in the caller's arrays, so a run can be cut into
slices of time.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..jit import Array, inline, kernel
from ..lanes import Lanes, any_of, filled, maximum, minimum, select
from ..rows import get, put
from ..views import as_int
from .links import (
    DASHPOT,
    DEFORMATION,
    DRAG,
    DRAG_WORK,
    FIRST_WEIGHT,
    FORCE,
    LIMIT,
    LINEAR,
    LINK_PEAK,
    LINK_TROUGH,
    OFFSET,
    PEAK_DRAG,
    PEAK_FORCE,
    SECOND_WEIGHT,
    SLOPE,
    THIRD_WEIGHT,
    WORK,
    Now,
    rebound,
    spring_force,
    start_link,
    unloading_stiffness,
)

#: Columns of `topology`. A link's deformation is SECOND's position less FIRST's, or if it is WEIGHTED a weighted sum
#: over three nodes. BLOCK is its row of `memory`, and OUTLET its row of `pulls`, or the first of its three.
FIRST, SECOND, THIRD, KIND, BLOCK, OUTLET, WEIGHTED, HAS_DASHPOT = range(8)
#: Rows of a node's block. PULL and LAST_MOVE are kept only for a history's energies.
INVERSE_MASS, POSITION, VELOCITY, ACCELERATION, NODE_PEAK, PEAK_ACCELERATION, PULL, LAST_MOVE = range(8)
NODE_ROWS = 9  # odd, like LINK_ROWS
#: Rows of `clock`: the sub-step and the time in s, and the samples at which the supports and the run stop.
STEP, TIME, RECORD_END, RUN_END, CLOCK_ROWS = range(5)

#: Without a sign, so that indexing does not test for counting from the end.
Numbers = NDArray[np.uint32]


class Layout(NamedTuple):
    """What all the lanes share. Supports come first among the nodes."""

    topology: Numbers
    #: The pull on node n is the sum of signs[t] * pulls[terms[t]], for t from starts[n] up to starts[n + 1].
    starts: Numbers
    terms: Numbers
    signs: Array
    influences: Array  # by node: 1 for a translation, and 0 for a rotation
    watched: Numbers  # by node: whether its peaks are wanted


class Blocks(NamedTuple):
    """What each lane has of its own. The first two have a block of rows for each node and each link."""

    nodes: Array
    links: Array
    pulls: Array
    clock: Array
    memory: Array  # at least one row, of MEMORY_SIZE for each lane


@inline
def _raise_peaks(block: Array, row: int, one: Lanes, other: Lanes) -> None:
    """Two peaks in consecutive rows. They seldom rise, and stores are dear."""
    if any_of((abs(one) > get(block, row)) | (abs(other) > get(block, row + 1))):
        put(block, row, maximum(get(block, row), abs(one)))
        put(block, row + 1, maximum(get(block, row + 1), abs(other)))


@inline
def _raise_extremes(kind: int, link: Array, deformation: Lanes, force: Lanes, clock: Array) -> None:
    """A spring's force is greatest at an extreme of its deformation. A damper keeps its own peak."""
    outward = (deformation > get(link, LINK_PEAK)) | (deformation < get(link, LINK_TROUGH))
    if any_of(outward):
        put(link, LINK_PEAK, maximum(get(link, LINK_PEAK), deformation))
        put(link, LINK_TROUGH, minimum(get(link, LINK_TROUGH), deformation))
        put(link, PEAK_FORCE, maximum(get(link, PEAK_FORCE), select(outward, abs(force), 0.0)))
        if kind == LINEAR:
            put(clock, STEP, select(abs(deformation) >= get(link, LIMIT), 0.0, get(clock, STEP)))


@inline
def _across(joins: Numbers, link: Array, nodes: Array, row: int) -> Lanes:
    """A link's deformation, or its rate, from that row of its nodes."""
    first, second = get(nodes[joins[FIRST]], row), get(nodes[joins[SECOND]], row)
    if not joins[WEIGHTED]:
        return second - first
    third = get(nodes[joins[THIRD]], row)
    return get(link, FIRST_WEIGHT) * first + get(link, SECOND_WEIGHT) * second + get(link, THIRD_WEIGHT) * third


@inline
def _note_link(link: Array, deformation: Lanes, force: Lanes, drag: Lanes) -> None:
    """The two works are right only if this is done at every step."""
    move = deformation - get(link, DEFORMATION)
    put(link, WORK, get(link, WORK) + 0.5 * (get(link, FORCE) + force) * move)
    put(link, DRAG_WORK, get(link, DRAG_WORK) + 0.5 * (get(link, DRAG) + drag) * move)
    put(link, DEFORMATION, deformation)
    put(link, FORCE, force)
    put(link, DRAG, drag)


@inline
def pull_links(layout: Layout, blocks: Blocks, step: Lanes, noted: bool) -> None:
    """Strain each link to where its nodes now are, and leave its force in `pulls`."""
    nodes, links, pulls, clock, memory = blocks
    now = Now(get(clock, TIME) + step, step)
    put(clock, TIME, now.time)
    for k in range(len(links)):
        joins, link = layout.topology[k], links[k]
        kind, outlet = as_int(joins[KIND]), joins[OUTLET]
        deformation = _across(joins, link, nodes, POSITION)
        total = force = spring_force(kind, link, deformation, now, memory, joins[BLOCK])
        _raise_extremes(kind, link, deformation, force, clock)
        drag = filled(force, 0.0)
        if joins[HAS_DASHPOT]:
            drag = get(link, DASHPOT) * _across(joins, link, nodes, VELOCITY)
            total = force + drag
            _raise_peaks(link, PEAK_DRAG, drag, total)
        if noted:
            _note_link(link, deformation, force, drag)
        if joins[WEIGHTED]:
            for term in range(3):
                put(pulls, outlet + term, get(link, FIRST_WEIGHT + term) * total)
        else:
            put(pulls, outlet, total)


@inline
def pull_on(layout: Layout, pulls: Array, n: int | np.uint32) -> Lanes:
    pull, term, end = filled(get(pulls, 0), 0.0), layout.starts[n], layout.starts[n + 1]
    while term < end:
        pull += layout.signs[term] * get(pulls, layout.terms[term])
        term = np.uint32(term + 1)
    return pull


@inline
def _move(node: Array, velocity: Lanes, step: Lanes, on_position: Lanes, on_velocity: Lanes, noted: bool) -> None:
    """Advance under two means of the acceleration over the step."""
    mean_velocity = velocity + 0.5 * step * on_position
    put(node, POSITION, get(node, POSITION) + step * mean_velocity)
    put(node, VELOCITY, velocity + step * on_velocity)
    if noted:
        put(node, LAST_MOVE, step * mean_velocity)


class Load(NamedTuple):
    """The weighted means of a support's acceleration that give the exact changes over a step."""

    on_position: Lanes
    on_velocity: Lanes


@inline
def load_of(ground: Array, i: int, support: int, part: int, substeps: int) -> Load:
    before, share = get(ground[i], support), 1.0 / substeps
    rise = get(ground[i + 1], support) - before
    return Load(before + (part + 1.0 / 3.0) * share * rise, before + (part + 0.5) * share * rise)


@inline
def move_supports(nodes: Array, ground: Array, i: int, part: int, substeps: int, step: Lanes, noted: bool) -> None:
    first = load_of(ground, i, 0, part, substeps)
    for n in range(1, ground.shape[1]):
        own = load_of(ground, i, n, part, substeps)
        relative = own.on_position - first.on_position, own.on_velocity - first.on_velocity
        _move(nodes[n], get(nodes[n], VELOCITY), step, *relative, noted)


@inline
def move_masses(
    layout: Layout, blocks: Blocks, supports: int, last_step: Lanes, step: Lanes, load: Load, noted: bool
) -> None:
    """Finish the last step with the links' new forces, and start the next. Either may be 0, to leave that part out."""
    for n in range(supports, len(blocks.nodes)):
        node, influence = blocks.nodes[np.uint32(n)], layout.influences[np.uint32(n)]
        acceleration = pull_on(layout, blocks.pulls, np.uint32(n)) * get(node, INVERSE_MASS)
        velocity = get(node, VELOCITY) + 0.5 * last_step * (acceleration - get(node, ACCELERATION))
        put(node, ACCELERATION, acceleration)
        if layout.watched[np.uint32(n)]:
            _raise_peaks(node, NODE_PEAK, get(node, POSITION), acceleration)
        on_position, on_velocity = (
            acceleration - influence * load.on_position,
            acceleration - influence * load.on_velocity,
        )
        _move(node, velocity, step, on_position, on_velocity, noted)


@kernel
def start_links(topology: Numbers, links: Array) -> None:
    for k in range(len(links)):
        start_link(as_int(topology[k, KIND]), links[k])


@kernel
def shake(layout: Layout, blocks: Blocks, ground: Array, sample: int, substeps: int) -> None:
    """Advance through `ground`, the accelerations by sample and support, from the given sample on."""
    nodes, links, _, clock, _ = blocks
    supports, samples = ground.shape[1], len(ground) - 1
    zero = last_step = filled(get(clock, STEP), 0.0)
    for i in range(samples):
        running = get(clock, RUN_END) > sample + i
        for n in range(1, supports):
            put(nodes[n], VELOCITY, select(get(clock, RECORD_END) > sample + i, get(nodes[n], VELOCITY), 0.0))
        for part in range(substeps):
            step = select(running, get(clock, STEP), 0.0)
            move_supports(nodes, ground, i, part, substeps, step, False)
            move_masses(layout, blocks, supports, last_step, step, load_of(ground, i, 0, part, substeps), False)
            pull_links(layout, blocks, step, i == samples - 1)
            last_step = step
    move_masses(layout, blocks, supports, last_step, zero, Load(zero, zero), False)
    for k in range(len(links)):
        kind = as_int(layout.topology[k, KIND])
        put(links[k], SLOPE, unloading_stiffness(kind, links[k]))
        put(links[k], OFFSET, get(links[k], DEFORMATION) - rebound(kind, links[k]))
