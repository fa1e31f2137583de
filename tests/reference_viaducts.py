"""Four viaducts whose peaks were computed by other programs, and the two motions that they were computed for."""

import numpy as np

import bridgeseis as bs
from bridgeseis.viaduct import Backfill, Contact, Damper, Deck, Elastic, Foundation, Isolator, Pier, Restrainer, Slider

FOOTING = Foundation(
    mass=3e5, inertia=2e6, depth=1.5, sway_stiffness=2e9, sway_dashpot=1e7, rocking_stiffness=5e10, rocking_dashpot=1e8
)


def piers(rule):
    shared = {"mass": 1.5e5, "dashpot": 3e5, "axial_force": 7.5e5 * bs.G, "foundation": FOOTING, "hysteresis": rule}
    own = [(8, 3e6, 0.025), (10, 2.5e6, 0.04), (12, 2.2e6, 0.055), (10, 2.5e6, 0.04)]
    return [Pier(height=height, yield_force=force, yield_displacement=dy, **shared) for height, force, dy in own]


def _isolator(seat, share):
    values = {"stiffness": 7.8e7, "post_yield_stiffness": 1.2e7, "characteristic_strength": 6e5}
    return Isolator((seat, "D1"), name=seat + " bearing", **{key: share * value for key, value in values.items()})


_TRILINEAR = piers(bs.Takeda(crack=(0.1, 0.3)))
_SEATS = ["A1", "P1", "P2", "P3", "A2"]
_JOINTS = [("D1", "D2"), ("D2", "D3"), ("D3", "D4"), ("D4", "A2")]

#: One isolated deck, with backfill at both ends.
A = bs.Viaduct(
    [Deck(3e6)],
    _TRILINEAR,
    [
        *(_isolator(seat, 1.0) for seat in ("P1", "P2", "P3", "P4")),
        *(_isolator(seat, 0.5) for seat in ("A1", "A2")),
        *(Backfill(ends, gap=0.15, stiffness=3e8, yield_force=5e6) for ends in (("A1", "D1"), ("D1", "A2"))),
    ],
)
#: The same with piers that OpenSees has.
A_PRIME = A.replace(piers=piers(bs.Clough(post_yield=0.05, unloading=0.4)))
#: Four simple spans that pound.
B = bs.Viaduct(
    [Deck(6e5)] * 4,
    _TRILINEAR[:3],
    [
        *(Slider((_SEATS[k + 1], f"D{k + 1}"), friction=0.1, weight=3e5 * bs.G, slip=0.002) for k in range(4)),
        *(Contact(ends, gap=0.05, stiffness=1e9, initial_stiffness=4e9, yield_penetration=0.001) for ends in _JOINTS),
        *(Restrainer(ends, gap=0.08, stiffness=5e7, yield_force=3e6) for ends in _JOINTS),
        *(Elastic((_SEATS[k], f"D{k + 1}"), stiffness=1e9, dashpot=1e6) for k in range(4)),
    ],
)
#: The first with a damper at each abutment.
C = A.replace(
    devices=[*A.devices, *(Damper((end, "D1"), coefficient=1.5e6, exponent=0.2, stiffness=4e8) for end in ("A1", "A2"))]
)

_TIME = 0.001 * np.arange(10_001)
PULSE = bs.Record(4 * np.sin(2 * np.pi * _TIME) * (_TIME <= 1), 0.001, name="pulse")


def kobe(folder):
    return bs.read_record(folder / "peer_at2/RSN1106_KOBE_KJM000.AT2").trimmed(0, 30)
