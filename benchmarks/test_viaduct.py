"""An isolated viaduct on four piers with foundations, for 30 s at steps of 2 ms, on one thread."""

import os
from pathlib import Path

import numpy as np
import pytest

import bridgeseis as bs
from tests import opensees_models, opensees_viaducts, reference_viaducts

VIADUCT = reference_viaducts.A_PRIME
CASES = {
    "piers[*].yield_force": np.linspace(2e6, 4e6, 25),
    "devices.isolator.characteristic_strength": np.linspace(3e5, 9e5, 40),
}


def test_viaduct_beside_opensees(in_turns):
    """OpenSees stops with the record, and we go on for 4 s."""
    opensees_models.opensees()
    if not os.environ.get("BRIDGESEIS_RECORDS"):
        pytest.skip("BRIDGESEIS_RECORDS names no folder of records")
    record = reference_viaducts.kobe(Path(os.environ["BRIDGESEIS_RECORDS"]))
    options = {"substeps": round(record.dt / 0.002), "workers": 1}
    work = {
        "viaduct, one run": lambda: VIADUCT.response(record, **options),
        "viaduct, a case of 1,000": lambda: bs.sweep(VIADUCT, CASES, records=record, **options),
        "viaduct, one run, default step": lambda: VIADUCT.response(record, workers=1),
        "viaduct, a case of 1,000, default step": lambda: bs.sweep(VIADUCT, CASES, records=record, workers=1),
        "OpenSeesPy viaduct": lambda: opensees_viaducts.peak_displacements(VIADUCT, record, options["substeps"]),
    }
    one, swept, *_, theirs = in_turns(work, per={name: 1000 if "1,000" in name else 1 for name in work}, rounds=5)
    assert one.peak_displacement == pytest.approx(theirs, rel=0.005)
    assert swept.ok.all()
