"""The same problems in OpenSeesPy, as a black box for comparisons and timing."""

import itertools
import math
import tempfile
from pathlib import Path

import numpy as np
import pytest

import bridgeseis as bs


def opensees():
    try:
        import openseespy.opensees as ops
    except (ImportError, RuntimeError) as error:
        pytest.skip(f'needs OpenSeesPy (pip install ".[peers]", with libblas3 and liblapack3): {error}')
    ops.wipe()
    return ops


def material(ops, tag, rule, stiffness=1.0, force=1.0):
    """The material that follows the same rule."""
    dy, r = force / stiffness, rule.post_yield
    if isinstance(rule, bs.Bilinear):
        ops.uniaxialMaterial("Steel01", tag, force, stiffness, r)
    elif rule.reloading == "modified":
        side = [1000 * dy, 1000 * dy, 10000 * dy, force, 1 + 1000 * r, 0.01]
        ops.uniaxialMaterial("IMKPeakOriented", tag, stiffness, *side, *side, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1)
    else:
        side = np.array([force, dy, force * (1 + 999 * r), 1000 * dy])
        ops.uniaxialMaterial("Hysteretic", tag, *side, *-side, 1, 1, 0, 0, rule.unloading)


def forces(rule, path):
    ops = opensees()
    material(ops, 1, rule)
    ops.testUniaxialMaterial(1)
    found = []
    for displacement in path:
        ops.setStrain(displacement)
        found.append(ops.getStress())
    return np.array(found)


def shake(ops, record, substeps, nodes, seconds_after=0.0):
    """Run the model in one call, and return the peak displacements of some nodes."""
    ops.timeSeries("Path", 1, "-dt", record.dt, "-values", *record.acc.tolist(), 0.0)
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-10, 50)
    ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "peaks"
        ops.recorder("EnvelopeNode", "-file", str(path), "-precision", 12, "-node", *nodes, "-dof", 1, "disp")
        status = ops.analyze((len(record) + round(seconds_after / record.dt)) * substeps, record.dt / substeps)
        ops.wipe()
        assert status == 0
        return np.loadtxt(path, ndmin=2)[2]


def oscillator_peak(record, period, coefficient, rule, substeps, tangent=False, seconds_after=0.0):
    """The peak displacement of a unit mass with 5 % damping."""
    ops, omega = opensees(), 2 * math.pi / period
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(0, 0.0)
    ops.node(1, 0.0, "-mass", 1.0)
    ops.fix(0, 1)
    material(ops, 1, rule, omega**2, coefficient * 9.80665)
    ops.element("zeroLength", 1, 0, 1, "-mat", 1, "-dir", 1, "-doRayleigh", int(tangent))
    ops.rayleigh(*((0, 0, 0, 0.1 / omega) if tangent else (0.1 * omega, 0, 0, 0)))
    return shake(ops, record, substeps, [1], seconds_after)[0]


def girder_peaks(bridge, record, substeps, seconds_after=0.0):
    """The peak displacement of each pier, with a node for each unit; fixed bearings share one."""
    ops, tags, node, nodes = opensees(), itertools.count(1), 0, []
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(0, 0.0)
    ops.fix(0, 1)

    def join(first, second, *materials):
        ops.element("zeroLength", next(tags), first, second, "-mat", *materials, "-dir", *[1] * len(materials))

    for pier, bearing in zip(bridge.piers, (bs.Movable(), *bridge.span_bearings), strict=True):
        if not isinstance(bearing, bs.Fixed):
            node, mass = node + 1, 0.0
            ops.node(node, 0.0)
        mass += pier.mass
        ops.mass(node, mass)
        spring, damper = next(tags), next(tags)
        material(ops, spring, bridge.hysteresis, pier.stiffness, pier.yield_force)
        ops.uniaxialMaterial("Elastic", damper, 0.0, 2 * bridge.damping * math.sqrt(pier.mass * pier.stiffness))
        join(0, node, spring, damper)
        if isinstance(bearing, bs.Stopper):
            sides = {next(tags): 1, next(tags): -1}
            for tag, sign in sides.items():
                limits = sign * bearing.yield_force, sign * bearing.gap
                ops.uniaxialMaterial("ElasticPPGap", tag, bearing.stiffness, *limits, 0.0, "damage")
            join(node - 1, node, *sides)
        nodes.append(node)
    return shake(ops, record, substeps, range(1, node + 1), seconds_after)[np.subtract(nodes, 1)]
