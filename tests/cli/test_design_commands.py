import pandas as pd
import pytest

import bridgeseis as bs


def test_coefficients_from_records_and_a_member_table(run, write):
    write("部材;固有周期(s);減衰(%);方向\n=主塔;1,4;3;水平\n桁;4;2;鉛直\n", "members.csv", "cp932")
    done = run(
        "coefficients records --members members.csv --vertical-names none -o out.csv --curves c.csv --plot out.png"
    )
    assert (done.exit_code, done.stderr) == (0, "")
    curve = bs.design.mean_spectra(bs.read("records"), damping=[0.02, 0.03], directions="horizontal").design_curve()
    table = pd.read_csv("out.csv")
    assert list(table.member) == ["'=主塔", "桁"]
    assert list(table.coefficient) == pytest.approx([curve(1.4, 0.03) / bs.G, curve(4, 0.02) / 2 / bs.G])


def test_coefficients_from_the_paper_s_curve(run):
    assert "0.2039" in run("coefficients --member tower,1.83").stdout


def test_scale_writes_records_that_need_no_more_scaling(run):
    assert run("scale records --target road_bridge:motion=L1 --write scaled --plot out.png").exit_code == 0
    assert run("scale scaled --target road_bridge:motion=L1 -o again.csv").exit_code == 0
    assert list(pd.read_csv("again.csv").factor) == pytest.approx([1, 1, 1])


def test_match_and_simulate(run):
    target = "--target building_law:ground=2 --period-range 0.2,3"
    assert run(f"match records/synthetic_rock.AT2 {target} -o matched.AT2 --plot out.png").exit_code == 0
    assert run(f"simulate {target} -o simulated.csv").exit_code == 0
    spectra = bs.response_spectrum(bs.read(["matched.AT2", "simulated.csv"]), 0.5).sa
    assert spectra == pytest.approx([12, 12], rel=0.1)


def test_inputs_are_never_overwritten(run, tmp_path):
    before = (tmp_path / "records/synthetic_stiff_soil.csv").read_bytes()
    for line in (
        "match records -o records",
        "scale records --write records",
        "match records/*.csv -o records/synthetic_stiff_soil.csv",
    ):
        assert run(f"{line} --target road_bridge").exit_code == 2
    assert (tmp_path / "records/synthetic_stiff_soil.csv").read_bytes() == before
