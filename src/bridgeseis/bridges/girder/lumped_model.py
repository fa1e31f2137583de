"""A girder bridge as masses and links."""

import itertools

import numpy as np

from bridgeseis_kernels.lumped.links import GAP, LINEAR

from ...structures.lumped.network import UNYIELDING, Connection, Network
from .description import GirderDescription
from .parts import Fixed, Movable, Stopper, pier_dashpot


def bodies_of(bridge: GirderDescription) -> list[int]:
    """For each pier, the number of the mass that it belongs to once fixed bearings have joined the units."""
    bodies = [0]
    for bearing in bridge.span_bearings:
        bodies.append(bodies[-1] if isinstance(bearing, Fixed) else bodies[-1] + 1)
    return bodies


def link_names(bridge: GirderDescription) -> list[str]:
    """In the order of the network's links: the piers, and then the bearings that are not fixed."""
    spans = zip(bridge.pier_names[1:], bridge.span_bearings, strict=True)
    return bridge.pier_names + [f"bearing on {name}" for name, bearing in spans if not isinstance(bearing, Fixed)]


def network_of(bridge: GirderDescription) -> Network:
    """Each pier stands on a support of its own."""
    piers, bodies = bridge.piers, bodies_of(bridge)
    tops = [len(piers) + body for body in bodies]
    connections = []
    for foot, (pier, top) in enumerate(zip(piers, tops, strict=True)):
        kind, post_yield, unloading = (pier.hysteresis or bridge.hysteresis).kernel_rule
        dashpot = pier_dashpot(pier, bridge.damping)
        connections.append(
            Connection(foot, top, kind, pier.stiffness, pier.yield_force, post_yield, unloading, dashpot=dashpot)
        )
    for bearing, (left, right) in zip(bridge.span_bearings, itertools.pairwise(tops), strict=True):
        if isinstance(bearing, Stopper):
            strength = bearing.yield_force or UNYIELDING
            connections.append(Connection(left, right, GAP, bearing.stiffness, strength, clearance=bearing.gap))
        elif isinstance(bearing, Movable):
            connections.append(Connection(left, right, LINEAR, stiffness=0.0))

    masses = np.bincount(bodies, [pier.mass for pier in piers]).astype(np.float64)
    stiffnesses = np.bincount(bodies, [pier.stiffness for pier in piers])
    periods_with_gaps_open = (2.0 * np.pi * np.sqrt(masses / stiffnesses)).tolist()
    return Network.joining(len(piers), masses, connections)._replace(
        longest_period=max(pier.period for pier in piers),
        periods=(min(periods_with_gaps_open), max(periods_with_gaps_open)),
    )
