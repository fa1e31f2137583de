"""A cable-stayed bridge's mesh in OpenSeesPy."""

import itertools

import numpy as np

from tests.opensees_models import opensees


def _nodes(frame):
    ops = opensees()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for node, (point, fixed, mass) in enumerate(
        zip(frame.points.tolist(), frame.fixed.tolist(), frame.masses, strict=True)
    ):
        ops.node(node, *point, "-mass", mass, mass, 0.0)
        if any(fixed):
            ops.fix(node, *map(int, fixed))
    ops.constraints("Plain")
    ops.numberer("RCM")
    return ops


def sway(mesh, spectrum, damping, count):
    """The frequencies, and by CQC the displacement of the girder's end and the moment at the left tower's base."""
    frame, tags = mesh.frame, itertools.count(10_000)
    ops = _nodes(frame)
    ops.geomTransf("Linear", 1)

    def spring(first, second, stiffness, x, y):
        tag = next(tags)
        ops.uniaxialMaterial("Elastic", tag, stiffness)
        ops.element("zeroLength", tag, first, second, "-mat", tag, "-dir", 1, "-orient", x, y, 0, -y, x, 0)

    for k, (ends, axial, bending, tension) in enumerate(
        zip(*(column.tolist() for column in frame.members), strict=True)
    ):
        if bending:
            ops.element("elasticBeamColumn", k, *ends, axial, 1.0, bending, 1)
        else:
            ops.uniaxialMaterial("Elastic", k, 1.0)
            ops.element("Truss", k, *ends, axial, k)
        if tension:
            dx, dy = frame.points[ends[1]] - frame.points[ends[0]]
            spring(*ends, tension / np.hypot(dx, dy), -dy, dx)
    for (first, second), stiffness in zip(frame.springs.nodes.tolist(), frame.springs.stiffness, strict=True):
        if second < 0:
            second = next(tags)
            ops.node(second, *frame.points[first])
            ops.fix(second, 1, 1, 1)
        spring(first, second, stiffness, 1, 0)

    omega = np.sqrt(ops.eigen(count))
    participation = ops.modalProperties("-return")["partiFactorMX"]
    base, above = mesh.towers[0, :2].tolist()
    length, rigidity = (
        frame.points[above, 1] - frame.points[base, 1],
        frame.members.bending_stiffness[mesh.tower_members[0, 0]],
    )
    effects = []
    for mode in range(1, count + 1):
        lean, _, turn = ops.nodeEigenvector(above, mode)
        effects.append(
            [ops.nodeEigenvector(int(mesh.girder[0]), mode, 1), rigidity * (6 * lean / length + 2 * turn) / length]
        )
    modal = np.transpose(effects) * participation * spectrum(2 * np.pi / omega, damping) / omega**2
    r = omega[:, None] / omega
    rho = 8 * damping**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * damping**2 * r * (1 + r) ** 2)
    return omega / (2 * np.pi), *np.sqrt(np.einsum("ki,ij,kj->k", modal, rho, modal))


def load_factor(loading):
    """By load control with a Cholesky solver: a step that fails is halved, down to 0.0004."""
    mesh, frame, tags = loading.mesh, loading.mesh.frame, itertools.count(1)
    ops = _nodes(frame)
    ops.geomTransf("Corotational", 1)
    for k, (heights, areas, residual, steel) in enumerate(loading.sections):
        plain, materials = next(tags), {}
        ops.uniaxialMaterial("Steel01", plain, steel.yield_stress, steel.modulus, steel.hardening)
        for stress in set(residual) - {0.0}:
            materials[stress] = next(tags)
            ops.uniaxialMaterial("InitStrainMaterial", materials[stress], plain, stress / steel.modulus)
        ops.section("Fiber", k + 1)
        for height, area, stress in zip(heights, areas, residual, strict=True):
            ops.fiber(height, 0.0, area, materials.get(stress, plain))
        ops.beamIntegration("Lobatto", k + 1, k + 1, 3)
    for k, section in enumerate(loading.beam_sections.tolist()):
        ops.element("dispBeamColumn", k, *frame.members.nodes[k].tolist(), 1, section + 1)
    steel, plain = loading.stay_steel, next(tags)
    ops.uniaxialMaterial("Steel01", plain, steel.yield_stress, steel.modulus, steel.hardening)
    for k, strain in enumerate(loading.stay_strains, mesh.beams):
        ops.uniaxialMaterial("InitStrainMaterial", tag := next(tags), plain, strain)
        ops.element(
            "corotTruss", k, *frame.members.nodes[k].tolist(), frame.members.axial_stiffness[k] / steel.modulus, tag
        )
    for tag, series, loads in ((1, "Constant", loading.path.constant), (2, "Linear", loading.path.varying)):
        ops.timeSeries(series, tag)
        ops.pattern("Plain", tag, tag)
        for node, load in enumerate(frame.at_nodes(loads).tolist()):
            if any(load):
                ops.load(node, *load)

    ops.system("BandSPD")
    ops.test("NormDispIncr", 1e-6, 20)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    assert ops.analyze(1) == 0
    step = 0.1
    while step > 0.0004:
        ops.integrator("LoadControl", step)
        step /= 1 if ops.analyze(1) == 0 else 2
    return ops.getTime()
