"""Design spectra in tables, and over the spectra of records."""

from pathlib import Path

import numpy as np
import pytest

import bridgeseis as bs
from tests.motions import quake

TARGETS = [
    bs.design.road_bridge(motion=motion, ground=ground) for motion in ("L1", "L2-II") for ground in ("I", "II", "III")
]


def legend_of(figure):
    (legend,) = figure.legends
    return [text.get_text() for text in legend.get_texts()]


@pytest.mark.parametrize(("count", "names"), [(1, ["r0"]), (2, ["r0", "r1"]), (12, ["12 records"])])
def test_each_target_has_its_name_its_colour_and_the_plot_s_unit(count, names):
    spectra = bs.response_spectrum([quake(k, 200).renamed(f"r{k}") for k in range(count)], [0.2, 1.0], 0.02)
    figure = spectra.plot(target=TARGETS, unit="gal")
    (ax,) = figure.axes
    assert legend_of(figure) == [*names, *(target.name for target in TARGETS)]
    assert (ax.get_title(), ax.get_ylabel()) == ("h = 2 %", spectra.plot(unit="gal").axes[0].get_ylabel())
    assert len({line.get_color() for line in ax.lines}) == len(names) + 6
    periods, values = ax.lines[-1].get_data()
    assert (periods[0], periods[-1]) == pytest.approx((0.2, 1.0))
    assert values == pytest.approx(100 * TARGETS[-1](periods, 0.02))


def test_a_target_of_pseudo_acceleration_goes_over_that():
    spectra = bs.response_spectrum(quake(), [0.2, 1.0], 0.3)
    ax = spectra.plot(target=bs.design.eurocode8(ag=2.5, ground="C")).axes[0]
    assert ax.lines[0].get_ydata() == pytest.approx(spectra.psa)


def test_the_command_tabulates_several(run):
    done = run(
        "target road_bridge:motion=L1,ground=I eurocode8:ag=2.5,ground=C --damping 0.02,0.05 -o t.csv --plot t.png"
    )
    assert (done.exit_code, done.stderr) == (0, "")
    found = bs.load_result("t.csv")
    assert found.periods == pytest.approx(np.geomspace(0.05, 4, 100))
    assert found.acceleration[0] == pytest.approx(TARGETS[0](found.periods, [0.02, 0.05]))
    assert found.acceleration[1, 1].max() == pytest.approx(2.5 * 1.15 * 2.5)
    assert Path("t.png").exists()


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("spectra records -o out.csv --target road_bridge", "give --plot"),
        ("spectra records -o out.csv --target road_bridge --plot p.png --quantity sd", "goes over sa or psa"),
        ("spectra records -o out.csv --target road_bridge --plot p.png --periods 20,30", "beyond the periods"),
        ("spectra records -o out.csv --target site.csv --plot p.png --damping 0.02", "is given for 0.05 only"),
        ("spectra records -o site.csv --target site.csv --plot p.png", "both an input and the output"),
        ("target site.csv -o site.csv", "both an input and the output"),
    ],
)
def test_faults_are_found_before_anything_is_written(run, line, reason):
    Path("site.csv").write_text("period (s),acceleration (gal)\n0.1,500\n3,100\n")
    before = {path: path.read_bytes() for path in Path().glob("*.*")}
    done = run(line)
    assert (done.exit_code, done.stdout) == (2, "")
    assert reason in done.stderr
    assert {path: path.read_bytes() for path in Path().glob("*.*")} == before
