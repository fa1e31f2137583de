import json

import numpy as np
import pandas as pd
import pytest

import bridgeseis as bs

TWO = "records/synthetic_rock.AT2 records/synthetic_soft_soil.NS"


def test_piers_as_json_for_several_records(run):
    found = json.loads(run(f"piers girder_case3.toml --records {TWO} --json --compare").stdout)
    expected = bs.load_model("girder_case3.toml").response(bs.read(TWO.split()))
    assert np.array(found["response"]["ductility"]) == pytest.approx(expected.ductility)
    assert found["verdict"] == "strengthening"


def test_piers_without_records_simulates_a_motion(run, tmp_path):
    assert "simulated" in run("piers girder_case1.toml --plot out.png").stdout
    assert (tmp_path / "out.png").stat().st_size > 10_000


def test_a_bad_model_is_a_failed_input(run, write):
    write('format = 1\ntype = "girder"\npier = []\n', "bad.toml")
    done = run("piers bad.toml")
    assert (done.exit_code, done.stderr) == (1, "error: bad.toml: pier: unknown key; did you mean 'piers'?\n")


def test_sweep_writes_the_cases_that_ran(run):
    done = run(
        f"sweep girder_case1.toml --vary bearings.gap=2,-1cm --vary damping=0.02:0.08:3 --records {TWO} -o out.csv"
    )
    table = pd.read_csv("out.csv")
    assert (done.exit_code, len(table), table.ok.sum()) == (1, 60, 30)
    assert sorted(set(table.damping)) == pytest.approx([0.02, 0.04, 0.08])
    assert set(table["bearings.gap"][table.ok]) == {"2 cm"}
