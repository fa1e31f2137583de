import csv
import io

import pytest

from tests.motions import jma, knet


def table(result):
    return list(csv.DictReader(io.StringIO(result.stdout)))


def test_a_station_without_horizontals_is_named_and_costs_no_other(run, write, tmp_path):
    for station, directions in (("A", ["N-S", "E-W"]), ("B", ["U-D"]), ("C", ["N-S", "E-W", "U-D"])):
        for direction in directions:
            write(knet(station=station, direction=direction), f"net/{station}.{direction[::2]}")
    write("About.", "net/readme.txt")
    result = run("rotd net/ --periods 0,1 --percentiles 100 --output-unit gal --plot rotd.png")
    assert result.exit_code == 1
    assert "error: net/B.UD: a pair needs 2 components" in result.stderr
    assert "this instrument has 0;" in result.stderr
    assert "note: skipped net/readme.txt" in result.stderr
    assert [row["record"] for row in table(result)[::2]] == ["net/A.EW + A.NS", "net/C.EW + C.NS"]
    assert float(table(result)[0]["pga_gal"]) == pytest.approx(23.842 * 2**0.5, rel=1e-4)
    assert (tmp_path / "rotd.png").stat().st_size > 0


def test_unlabelled_columns_are_paired_only_on_request(run, write):
    write("0 1 0\n0.01 -3 4\n0.02 1 0\n", "two.txt")
    assert "--pair-by order" in run("rotd two.txt --unit m/s2").stderr
    assert float(table(run("rotd two.txt --unit m/s2 --pair-by order"))[-1]["pga_m_s2"]) == pytest.approx(5, rel=1e-5)


def test_measures_and_fourier_of_chosen_and_filtered_components(run, write):
    write(jma("1,10,0.5\r\n3,-10,0.5\r\n" * 100), "a.csv")
    plain, filtered = (table(run(f"measures a.csv --direction horizontal {more}")) for more in ("", "--lowpass 1"))
    assert [float(row["pga_m_s2"]) for row in plain] == pytest.approx([0.01, 0.1])
    assert float(filtered[1]["pga_m_s2"]) < 0.01
    assert float(table(run("fourier a.csv --frequencies 25"))[1]["amplitude_m_s"]) == pytest.approx(0.1 * 200 * 0.02)
