from dataclasses import replace

import numpy as np
import pytest

import bridgeseis as bs
from bridgeseis.examples import example_model
from tests import opensees_frames
from tests.motions import quake
from validation import yoneda

LONG, SHORT = example_model("cable_stayed_600m"), example_model("cable_stayed_300m")
TF = 9806.65


def test_intermediate_values():
    free, sprung = LONG.simplified(), LONG.replace(tower_springs=2500 * TF).simplified()
    assert (free.alpha, free.gamma, free.gamma1) == pytest.approx((1.4930, 0.8605, 0.8367), abs=1e-4)
    assert (free.mass / TF, free.stiffness / TF) == pytest.approx((2539.7, 698.9), abs=0.1)
    assert (free.effective_mass_ratio, sprung.effective_mass_ratio) == pytest.approx((0.9044, 0.8409), abs=1e-4)
    assert free.yield_ratio == pytest.approx(119_404 / 73_923, rel=1e-3)


def test_links_stiffen_the_estimate_by_beta_and_the_frame_alike():
    linked = LONG.replace(links=bs.TowerLinks(2.0, 500 * TF))
    assert linked.simplified().stiffness - LONG.simplified().stiffness == pytest.approx(0.7374 * 500 * TF, rel=1e-4)
    assert linked.response().frequency == pytest.approx(linked.simplified().frequency, rel=0.05)


def test_arrays_of_designs_and_their_range():
    design = {"centre_span": 600, "girder_bending_stiffness": 2.1e7 * TF * 1.96875, "girder_mass": 23200 * TF / 9.8}
    design |= {
        "tower_height": 144,
        "shaft_bending_stiffness": 2.1e7 * TF * 7.186667,
        "shaft_mass_per_length": 10.55 * TF / 9.8,
    }
    with pytest.warns(bs.InputWarning, match="tower_height is 0.5556, outside"):
        found = bs.sway_estimate(
            LONG.design_spectrum(), anchorage_length=[[52], [80]], end_springs=[0, 2500 * TF], **design
        )
    assert found.displacement[0] == pytest.approx([4.975, 2.291], abs=6e-4)
    assert found.in_range.tolist() == [[True, True], [False, False]]


def test_required_spring():
    found = SHORT.required_spring(max_displacement=1.538)
    assert found.stiffness / TF == pytest.approx(1500, rel=5e-3)
    assert found.estimate.displacement <= 1.538
    assert SHORT.required_spring(max_displacement=3).stiffness == 0
    assert SHORT.required_spring(max_displacement=2.2).stiffness == pytest.approx(500 * TF)
    impossible = SHORT.required_spring(max_base_moment=40_000 * TF, springs_at="towers")
    assert impossible.stiffness is None
    assert "no spring meets" in impossible.message


def test_dead_load_compression_counts_by_default_and_warns():
    bridge = bs.CableStayedBridge(600, 280, LONG.girder, LONG.tower, LONG.stays, spectrum=LONG.spectrum)
    with pytest.warns(bs.InputWarning, match="simplified (displacement|base moment) is .* below"):
        frame = bridge.sway().frame
    assert (frame.frequency, frame.displacement, frame.base_moment / TF) == pytest.approx(
        (0.065, 6.48, 136_000), rel=0.02
    )


@pytest.mark.parametrize("stiffness", ["stays", "full"])
@pytest.mark.parametrize(("example", "case"), [(1, "AL"), (1, "KTS2"), (2, "1000KS")])
def test_frame_agrees_with_opensees(example, case, stiffness):
    bridge = yoneda.bridge(example, case).replace(geometric_stiffness=stiffness)
    ours = bridge.response()
    count = ours.options["modes"]
    frequencies = opensees_frames.sway(bridge._mesh(), bridge.design_spectrum(), 0.02, 10)[0]
    _, displacement, moment = opensees_frames.sway(bridge._mesh(), bridge.design_spectrum(), 0.02, count)
    assert bridge.modes(10).frequencies == pytest.approx(frequencies, rel=1e-6)
    assert (ours.displacement, 2 * ours.base_moment) == pytest.approx((displacement, moment), rel=1e-4)


def test_modes_reach_the_mass_asked_for():
    for fraction in (0.9, 0.95, 0.999, 1.0):
        reached = SHORT.modes(mass_fraction=fraction).cumulative_fraction
        assert reached[-1] > fraction - 1e-9 > reached[-2]


def test_history_has_the_peak_of_the_history_combination():
    record = quake(smoothing=100, samples=4000)
    peak = SHORT.response(record, combination="history", mass_fraction=0.99).displacement
    assert np.abs(SHORT.history(record).displacement).max() == pytest.approx(peak, rel=1e-3)


def test_a_bridge_that_buckles_under_its_dead_load():
    with pytest.raises(bs.InputError, match="buckles"):
        SHORT.replace(
            tower=replace(SHORT.tower, section=bs.Section(0.684, 0.05)), geometric_stiffness="full"
        ).response()


def test_sweep_of_springs():
    found = bs.sweep(SHORT, {"end_springs": ["500 tf/m", "2000 tf/m"]})
    assert found.simplified_displacement == pytest.approx([1.877, 1.425], abs=1e-3)
    assert found.frame_displacement == pytest.approx([1.96, 1.46], rel=0.03)


def test_arrays_serve_as_records_and_selecting_one_selects_its_envelopes():
    acc = np.sin(np.arange(600) / 30) * np.array([[100], [300]])
    both = SHORT.response(acc, dt=0.02, unit="gal")
    second = SHORT.response(bs.Record(acc[1] / 100, 0.02))
    assert both.isel(record=1).girder.moment == pytest.approx(second.girder.moment, abs=1)
    assert both.displacement == pytest.approx([second.displacement / 3, second.displacement])
    assert SHORT.simplified(acc[1], dt=0.02, unit="gal").displacement == pytest.approx(second.displacement, rel=0.1)
