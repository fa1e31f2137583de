"""Files of format 1, as a release wrote or read them. They must load for ever, and are never rewritten."""

import math
from pathlib import Path

import numpy as np
import pytest

import bridgeseis as bs

FOLDER = Path(__file__).with_name("format_1")


@pytest.mark.parametrize("name", ["spectra.csv", "spectra_in_gal.csv", "spectra.parquet"])
def test_spectra(name):
    """Of sudden loads of 1 and 2 m/s², which overshoot by a known factor."""
    spectra = bs.load_result(FOLDER / name)
    assert isinstance(spectra, bs.ResponseSpectrum)
    assert spectra.dims == ("record", "damping", "period")
    assert spectra.coords["record"].tolist() == ["=step", "段差"]
    assert spectra.options["peaks"] == "continuous"
    damping, period = np.array([[0.02], [0.05]]), np.array([0.5, 1.0])
    psa = np.multiply.outer([1, 2], 1 + np.exp(-np.pi * damping / np.sqrt(1 - damping**2)))
    assert spectra.sd == pytest.approx(psa * (period / (2 * np.pi)) ** 2, rel=1e-12)
    assert set(spectra.units) == {"sd", "sv", "sa", "psv", "psa"}


def test_a_sweep_with_a_failed_case():
    sweep = bs.load_result(FOLDER / "sweep.csv")
    assert isinstance(sweep, bs.Sweep)
    assert sweep.coords["damping"].tolist() == [0.05, -1]
    assert sweep.ok[0].all()
    assert np.isnan(sweep.ductility[1]).all()
    assert "damping" in sweep.error[1].flat[0]


def test_a_girder_bridge():
    piers = [bs.Pier(1e6, 1.579e8, 2.94e6, name="A1"), bs.Pier(4e5, 3.95e7, 300 * 9806.65, name="橋脚")]
    bridge = bs.load_model(FOLDER / "girder.toml")
    for found, expected in zip(bridge.piers, piers, strict=True):
        assert found.name == expected.name
        assert [found.mass, found.stiffness, found.yield_force] == pytest.approx(
            [expected.mass, expected.stiffness, expected.yield_force]
        )
    assert (bridge.bearings.gap, bridge.bearings.stiffness, bridge.bearings.yield_force) == pytest.approx(
        (0.05, 1e9, 9.8e6)
    )
    assert (bridge.hysteresis, bridge.damping) == (bs.Takeda(post_yield=0.1, unloading=0.3), 0.03)
    assert bridge.design_spectrum()(0.5) == pytest.approx(17.5)  # the plateau of L2 Type II on ground II


def test_a_suspension_tower():
    """A uniform cantilever."""
    tower = bs.load_model(FOLDER / "suspension_tower.toml")
    assert tower.modes().periods[0] == pytest.approx(2 * math.pi * 100**2 / 3.516015 * math.sqrt(4e4 / 1e13), rel=1e-3)


def test_a_cable_stayed_bridge():
    """The 300 m example of Yoneda and Nishizawa, with their frequencies."""
    bridge = bs.load_model(FOLDER / "cable_stayed.toml")
    assert bridge.simplified().frequency == pytest.approx(0.196, abs=0.0005)
    assert bridge.response().frequency == pytest.approx(0.193, rel=0.03)


def test_a_viaduct_with_every_device():
    viaduct = bs.load_model(FOLDER / "viaduct.toml")
    (pier,), footing = viaduct.piers, viaduct.piers[0].foundation
    assert (viaduct.name, [deck.name for deck in viaduct.decks]) == ("高架橋", ["D1", "D2"])
    assert (pier.stiffness, pier.axial_force, pier.dashpot) == pytest.approx((1.2e8, 750 * 9806.65, 3e5))
    assert pier.hysteresis == bs.Takeda(crack=(0.1, 0.3))
    assert (footing.inertia, footing.spring_depth, footing.rocking_spring) == pytest.approx((2e6, 2.0, 4.95e10))
    kinds = "isolator isolator elastic slider damper contact backfill restrainer stopper"
    assert [device.TYPE for device in viaduct.devices] == kinds.split()
    _, second, _, slider, damper, contact, *_, stopper = viaduct.devices
    assert (second.characteristic_strength, second.allowable_strain) == (6e5, None)
    values = slider.radius, damper.coefficient, contact.restitution, stopper.breaking_displacement
    assert values == pytest.approx((3.0, 1.5e6, 0.8, 0.09))
    assert [limit for _, _, limit in viaduct.limits()] == pytest.approx([5.0, 0.08, 2.5, 0.3])


def test_an_oscillator():
    assert bs.load_model(FOLDER / "oscillator.toml") == bs.Oscillator(
        0.8, 0.3, 0.02, hysteresis=bs.Bilinear(post_yield=0.1)
    )


def test_a_cable_stayed_bridge_with_dampers_and_stoppers():
    bridge = bs.load_model(FOLDER / "cable_stayed_with_devices.toml")
    assert bridge.dampers == bs.Dampers(at="towers", coefficient=3e6, exponent=0.3, stiffness=4e8)
    assert bridge.stoppers == bs.Stoppers(at="ends", gap=0.5, stiffness=1e8, yield_force=8e6, breaking_displacement=0.8)
    assert bridge.nonlinear_settings == bs.NonlinearSettings(hardening=0.02, elements_per_panel=2, elements_per_depth=3)
    assert bridge.stays.side_layout == "even"
