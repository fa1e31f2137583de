"""Forces and tangents of a plane frame at large displacements: corotational fibre beams, and stays.

A member has six equations: x, y and rotation at each end. Fixed ones share a spare last place in `displacements` and
`forces`, and their entries a spare last place in `tangent`. `slots` gives the places of a member's lower triangle.
"""

import math

from ..jit import Array, Indices, inline, kernel, routine

#: Columns of `members`, for beams and for stays. The last three are outputs.
DX, DY, AREA, MODULUS, YIELD_STRESS, HARDENING, INERTIA, REACH, INITIAL_STRAIN, AXIAL, MOMENT, OTHER_MOMENT = range(12)
#: A beam's largest strains, and a stay's state, also outputs but for BROKEN.
STRETCH, SQUEEZE, PLASTIC_STRAIN, BROKEN, COLUMNS = range(12, 17)
#: Rows of a section's `fibres`.
HEIGHT, SHARE, RESIDUAL = range(3)
POINTS = 3


@inline
def _chord(member: Array, equations: Indices, displacements: Array) -> tuple[float, float, float, float, float]:
    """The first and present length, the change of length without cancellation, and the present direction."""
    dx, dy = member[DX], member[DY]
    du = displacements[equations[3]] - displacements[equations[0]]
    dv = displacements[equations[4]] - displacements[equations[1]]
    before, now = math.sqrt(dx * dx + dy * dy), math.sqrt((dx + du) ** 2 + (dy + dv) ** 2)
    return before, now, (du * (2.0 * dx + du) + dv * (2.0 * dy + dv)) / (before + now), (dx + du) / now, (dy + dv) / now


@inline
def _bilinear(member: Array, elastic_stress: float, plastic: float) -> tuple[float, float, float]:
    """Stress, tangent and new plastic strain, with kinematic hardening."""
    modulus, hardening = member[MODULUS], member[HARDENING]
    stress = elastic_stress - modulus * plastic
    relative = stress - modulus * hardening / (1.0 - hardening) * plastic
    excess = abs(relative) - member[YIELD_STRESS]
    if excess <= 0.0:
        return stress, modulus, plastic
    relief = math.copysign(excess * (1.0 - hardening), relative)
    return stress - relief, modulus * hardening, plastic + relief / modulus


@routine
def _fibre_section(
    member: Array, fibres: Array, plastic: Array, strain: float, curvature: float, commit: bool
) -> tuple[float, float, float, float, float]:
    """Axial force, moment, and the tangent's axial, coupling and bending terms."""
    axial = moment = stretching = coupling = bending = 0.0
    for k in range(fibres.shape[1]):
        y, area = fibres[HEIGHT, k], fibres[SHARE, k]
        stress, modulus, new = _bilinear(
            member, member[MODULUS] * (strain - y * curvature) + fibres[RESIDUAL, k], plastic[k]
        )
        if commit and new != plastic[k]:
            plastic[k], plastic[-1] = new, 1.0
        axial += stress * area
        moment -= stress * area * y
        stretching += modulus * area
        coupling -= modulus * area * y
        bending += modulus * area * y * y
    return axial, moment, stretching, coupling, bending


@inline
def _scatter(
    equations: Indices,
    slots: Indices,
    chord: tuple[float, float, float],
    basic: tuple[float, float, float],
    stiffness: tuple[float, float, float, float, float, float],
    forces: Array,
    tangent: Array,
) -> None:
    """From a chord's length and direction, its axial force and end moments, and their tangent's upper triangle."""
    (length, cos, sin), (axial, first, second), (k00, k01, k02, k11, k12, k22) = chord, basic, stiffness
    along = (-cos, -sin, 0.0, cos, sin, 0.0)
    across = (sin / length, -cos / length, 0.0, -sin / length, cos / length, 0.0)  # the chord's rotation
    one = (-across[0], -across[1], 1.0, -across[3], -across[4], 0.0)
    other = (-across[0], -across[1], 0.0, -across[3], -across[4], 1.0)
    shear, slot = (first + second) / length, 0
    for i in range(6):
        forces[equations[i]] += axial * along[i] + first * one[i] + second * other[i]
        to_along = k00 * along[i] + k01 * one[i] + k02 * other[i] + shear * across[i]
        to_one = k01 * along[i] + k11 * one[i] + k12 * other[i]
        to_other = k02 * along[i] + k12 * one[i] + k22 * other[i]
        to_across = axial * length * across[i] + shear * along[i]
        for j in range(i + 1):
            tangent[slots[slot]] += to_along * along[j] + to_one * one[j] + to_other * other[j] + to_across * across[j]
            slot += 1


@kernel
def add_beams(
    members: Array,
    equations: Indices,
    slots: Indices,
    sections: Indices,
    fibres: Array,
    elastic_range: Array,
    plastic: Array,
    displacements: Array,
    commit: bool,
    forces: Array,
    tangent: Array,
) -> None:
    """Beams with constant axial strain and linear curvature, integrated at three Lobatto points.

    `plastic` has axes (beam, point, fibre), and one more fibre that marks a point as having yielded. Until then, and
    while its stresses stay within the section's `elastic_range`, its fibres need not be visited.
    """
    for e in range(len(members)):
        member, section = members[e], sections[e]
        before, now, extension, cos, sin = _chord(member, equations[e], displacements)
        turn = math.atan2(member[DX] * sin - member[DY] * cos, member[DX] * cos + member[DY] * sin)
        start, end = displacements[equations[e, 2]] - turn, displacements[equations[e, 5]] - turn
        laps = 2.0 * math.pi * math.floor((start + end) / (4.0 * math.pi) + 0.5)
        start, end, strain, modulus = start - laps, end - laps, extension / before, member[MODULUS]

        axial = first = second = k00 = k01 = k02 = k11 = k12 = k22 = most = 0.0
        for point in range(POINTS):
            weight, at_start, at_end = (4.0 if point == 1 else 1.0) / 6.0, 3.0 * point - 4.0, 3.0 * point - 2.0
            curvature = (at_start * start + at_end * end) / before
            spread = abs(curvature) * member[REACH]
            most = max(most, spread)
            lowest, highest = modulus * (strain - spread), modulus * (strain + spread)
            if (
                plastic[e, point, -1] == 0.0
                and lowest >= elastic_range[section, 0]
                and highest <= elastic_range[section, 1]
            ):
                stretching, coupling, bending = modulus * member[AREA], 0.0, modulus * member[INERTIA]
                force, moment = stretching * strain, bending * curvature
            else:
                force, moment, stretching, coupling, bending = _fibre_section(
                    member, fibres[section], plastic[e, point], strain, curvature, commit
                )
            axial, first, second = (
                axial + weight * force,
                first + weight * at_start * moment,
                second + weight * at_end * moment,
            )
            weight /= before
            k00, k01, k02 = (
                k00 + weight * stretching,
                k01 + weight * coupling * at_start,
                k02 + weight * coupling * at_end,
            )
            k11, k12 = k11 + weight * bending * at_start**2, k12 + weight * bending * at_start * at_end
            k22 += weight * bending * at_end**2
        member[AXIAL], member[MOMENT], member[OTHER_MOMENT] = axial, first, second
        member[STRETCH], member[SQUEEZE] = most + strain, most - strain
        _scatter(
            equations[e],
            slots[e],
            (now, cos, sin),
            (axial, first, second),
            (k00, k01, k02, k11, k12, k22),
            forces,
            tangent,
        )


@kernel
def add_stays(
    members: Array,
    equations: Indices,
    slots: Indices,
    displacements: Array,
    commit: bool,
    forces: Array,
    tangent: Array,
) -> None:
    """Straight bars that yield in tension, and carry nothing when slack or broken."""
    for e in range(len(members)):
        member = members[e]
        before, now, extension, cos, sin = _chord(member, equations[e], displacements)
        member[STRETCH], member[AXIAL] = extension / before + member[INITIAL_STRAIN], 0.0
        if member[BROKEN] > 0.0 or member[STRETCH] < member[PLASTIC_STRAIN]:
            continue
        stress, modulus, plastic = _bilinear(member, member[MODULUS] * member[STRETCH], member[PLASTIC_STRAIN])
        if commit:
            member[PLASTIC_STRAIN] = plastic
        member[AXIAL] = stress * member[AREA]
        stiffness = (modulus * member[AREA] / before, 0.0, 0.0, 0.0, 0.0, 0.0)
        _scatter(equations[e], slots[e], (now, cos, sin), (member[AXIAL], 0.0, 0.0), stiffness, forces, tangent)
