import io

import pandas as pd
import pytest

import bridgeseis as bs

ROCK = "records/synthetic_rock.AT2"


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("", {}),
        ("--hysteresis takeda --post-yield 0.1", {"hysteresis": bs.Takeda(post_yield=0.1)}),
        (
            "--hysteresis modified_clough --unloading 0.2",
            {"hysteresis": bs.Clough(unloading=0.2, reloading="modified")},
        ),
        ("--hysteresis takeda --crack 0.1,0.3", {"hysteresis": bs.Takeda(crack=(0.1, 0.3))}),
        ("--damping railway --substeps 1", {"damping": bs.railway_damping, "substeps": 1}),
        ("--damping-model tangent", {"damping_model": "tangent"}),
    ],
)
def test_each_flag_reaches_the_library(run, flags, options):
    table = pd.read_csv(io.StringIO(run(f"ductility {ROCK} --periods 0.3 --yield-coefficient 0.1 {flags}").stdout))
    expected = bs.ductility_spectrum(bs.read_record(ROCK), 0.3, 0.1, **options)
    assert table.hysteretic_energy_J_kg[0] == pytest.approx(expected.hysteretic_energy, rel=1e-12)


def test_strength_writes_a_table_and_a_plot(run, tmp_path):
    assert run(f"strength {ROCK} --periods 0.3,1 --ductility 2,4 -o out.csv --plot out.png").exit_code == 0
    assert list(pd.read_csv("out.csv").reached_ductility) == pytest.approx([2, 2, 4, 4], rel=2e-4)
    assert (tmp_path / "out.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    "flags",
    ["--ductility 0.5", "--hysteresis bilinear --unloading 0.2", "--quantity x", "--periods 0", "--crack 0.1,0.3"],
)
def test_wrong_usage(run, flags):
    result = run(f"strength {ROCK} {flags}")
    assert (result.exit_code, result.stdout) == (2, "")
