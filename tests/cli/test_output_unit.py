import re

import pytest

import bridgeseis as bs

MATCH = "match records/synthetic_rock.AT2 --target road_bridge --period-range 0.5,1"


@pytest.mark.parametrize(("unit", "size"), [("m/s2", 1.0), ("gal", 0.01), ("g", bs.G)])
def test_match_prints_its_peak_in_the_output_unit(run, unit, size):
    lines = run(f"{MATCH} -o out.csv --output-unit {unit}").stdout.splitlines()
    assert f"PGA ({unit})" in lines[0]
    assert float(lines[-1].split()[-2]) == pytest.approx(bs.read_record("out.csv").pga / size, rel=1e-3)


@pytest.mark.parametrize(
    "line",
    [
        "spectra records --periods 0.5,1",
        "rotd station --periods 0.5,1",
        "measures records",
        "fourier records --frequencies 1,2",
        "ductility records --periods 0.5,1 --quantity sa",
        "strength records --periods 0.5,1 --ductility 2 --quantity peak_displacement",
        "scale records --target road_bridge",
        "simulate --target road_bridge --period-range 0.5,1",
        "sweep suspension_tower.toml --vary damping=0.02,0.03 --quantity peak_deflection",
        MATCH,
    ],
)
def test_gal_leaves_no_metres_in_a_table_or_a_plot(run, tmp_path, line):
    printed = run(f"{line} -o out.csv --plot out.svg --output-unit gal").stdout
    titles = (tmp_path / "out.csv").read_text().splitlines()[0].split(",")
    assert not [title for title in titles if re.search("(?<!_N)_m(_s2?)?$", title)]
    shown = printed + (tmp_path / "out.svg").read_text(encoding="utf-8")
    assert not [unit for unit in ("(m)", "(m/s") if unit in shown]
