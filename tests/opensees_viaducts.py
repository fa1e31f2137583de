"""A viaduct in OpenSeesPy, as a plane model whose geometry gives the lever arms. It takes no Takeda piers."""

import itertools
import tempfile
from pathlib import Path

import numpy as np

from bridgeseis import viaduct as parts
from tests.opensees_models import material, opensees, shake


def device_material(ops, tags, device):
    """Returns its tag. A contact needs its own first branch, and a bearing its own dashpot."""
    tag = next(tags)
    if isinstance(device, parts.Elastic):
        ops.uniaxialMaterial("Elastic", tag, device.stiffness, device.dashpot or 0.0)
    elif isinstance(device, parts.Isolator):
        ratio = device.post_yield_stiffness / device.stiffness
        ops.uniaxialMaterial("Steel01", tag, device.characteristic_strength / (1 - ratio), device.stiffness, ratio)
    elif isinstance(device, parts.Slider):
        sliding, restoring, friction = next(tags), next(tags), device.friction * device.weight
        ops.uniaxialMaterial("ElasticPP", sliding, friction / device.slip, device.slip)
        ops.uniaxialMaterial("Elastic", restoring, device.weight / (device.radius or 1e30))
        ops.uniaxialMaterial("Parallel", tag, sliding, restoring)
    elif isinstance(device, parts.Damper):
        ops.uniaxialMaterial("ViscousDamper", tag, device.stiffness, device.coefficient, device.exponent)
    elif isinstance(device, parts.Contact) and device.initial_stiffness:
        branches = device.initial_stiffness, device.stiffness, -device.yield_penetration
        ops.uniaxialMaterial("ImpactMaterial", tag, *branches, -device.gap)
    elif isinstance(device, parts.Contact):
        ops.uniaxialMaterial("ElasticPPGap", tag, device.stiffness, -1e20, -device.gap)
    else:
        signs = {parts.Backfill: [-1], parts.Restrainer: [1], parts.Stopper: [1, -1]}[type(device)]
        sides, both = [next(tags) for _ in signs], next(tags)
        for side, sign in zip(sides, signs, strict=True):
            limits = sign * (device.yield_force or 1e20), sign * device.gap
            ops.uniaxialMaterial("ElasticPPGap", side, device.stiffness, *limits, 0.0, "damage")
        ops.uniaxialMaterial("Parallel", both, *sides)
        limit = getattr(device, "breaking_displacement", None) or 1e20
        ops.uniaxialMaterial("MinMax", breaking := next(tags), both, "-min", -limit, "-max", limit)
        ops.uniaxialMaterial("Parallel", tag, breaking)  # which goes on reporting its strain once the other has broken
    return tag


def _build(ops, viaduct):
    """Returns the decks' nodes, and the elements of the piers and of the devices."""
    tags = itertools.count(1)

    def node(y, mass=None, inertia=None):
        ops.node(tag := next(tags), 0.0, y, "-mass", mass or 0.0, 0.0, inertia or 0.0)
        ops.fix(tag, int(mass is None), 1, int(inertia is None))
        return tag

    def elastic(stiffness, dashpot=None):
        ops.uniaxialMaterial("Elastic", tag := next(tags), stiffness, dashpot or 0.0)
        return tag

    def upright(lower, upper, lower_arm, materials, directions):
        """Its shear spring lies that fraction of the way up, on rigid arms."""
        springs = "-mat", *materials, "-dir", *directions
        ops.element("twoNodeLink", tag := next(tags), lower, upper, *springs, "-shearDist", lower_arm)
        return tag

    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ends = {"A1": node(0.0), "A2": node(0.0)} | {
        each.name: node(0.0, each.mass) for each in viaduct.decks + viaduct.piers
    }
    piers, devices = [], []
    for pier in viaduct.piers:
        if soil := pier.foundation:
            base = node(-pier.height, soil.mass, soil.inertia)
            springs = (
                elastic(soil.sway_stiffness, soil.sway_dashpot),
                elastic(soil.rocking_stiffness, soil.rocking_dashpot),
            )
            upright(node(-pier.height - soil.depth), base, 0.0, springs, (2, 3))
        else:
            base = node(-pier.height)
        material(ops, bending := next(tags), pier.hysteresis, pier.stiffness, pier.yield_force)
        ops.uniaxialMaterial("Parallel", column := next(tags), bending, elastic(0.0, pier.dashpot))
        piers.append(upright(base, ends[pier.name], 1.0, [column], [2]))
        if pier.axial_force:
            upright(base, ends[pier.name], 0.0, [elastic(-pier.axial_force / pier.height)], [2])
    for device in viaduct.devices:
        law, joined = device_material(ops, tags, device), [ends[end] for end in device.between]
        ops.element("zeroLength", tag := next(tags), *joined, "-mat", law, "-dir", 1)
        devices.append(tag)
    return [ends[deck.name] for deck in viaduct.decks], piers, devices


def peak_displacements(viaduct, record, substeps, seconds_after=0.0):
    """Of every part, in the order of a ViaductResponse."""
    ops = opensees()
    decks, piers, devices = _build(ops, viaduct)
    with tempfile.TemporaryDirectory() as folder:
        files = {Path(folder, "piers"): piers, Path(folder, "devices"): devices}
        for file, elements in files.items():
            if elements:
                ops.recorder("EnvelopeElement", "-file", str(file), "-precision", 12, "-ele", *elements, "deformation")
        of_decks = shake(ops, record, substeps, decks, seconds_after)
        return np.concatenate([of_decks, *(np.loadtxt(file, ndmin=2)[2] for file, some in files.items() if some)])
