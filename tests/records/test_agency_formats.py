import numpy as np
import pytest
from numpy.testing import assert_allclose

import bridgeseis as bs
from tests.agency_files import DT, FILES, GAL, cosmos, csmip_v2, esm, film, smc


def east(suite):
    (record,) = [record for record in suite if record.orientation == 90]
    return record


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "   \r\r\n"])
@pytest.mark.parametrize("kind", FILES)
def test_one_motion_reads_the_same_in_every_format_and_unit(write, kind, line_end):
    record = east(bs.read(write(FILES[kind].replace("\n", line_end) + "\x1a")))
    assert (record.meta["format"], record.dt, record.direction) == (kind.split()[0], DT, "horizontal")
    assert record.station
    assert_allclose(100 * record.acc, GAL, atol=0.05 if kind in ("csmip film", "usc") else 0.001)


@pytest.mark.parametrize("kind", sorted(FILES.keys() - {"cwb"}))  # which may declare no length
def test_a_file_that_lost_a_line_of_samples_is_refused(write, kind):
    lines = FILES[kind].splitlines(keepends=True)
    peak = max(k for k, line in enumerate(lines) if any(text in line for text in ("-490", "-4.905", "-5.00", "-0.500")))
    with pytest.raises(bs.InputError, match=rf"line \d+ \(read as {kind.split()[0]}\)"):
        bs.read(write("".join(lines[:peak] + lines[peak + 1 :])))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (csmip_v2().replace("  98.12500", "  98.1x500"), "line 47 .*'98.1x500' is not a number"),
        (csmip_v2().replace("  98.12500", "   9812500"), "line 47 .*decimal point"),
        (csmip_v2().replace("  98.12500", " " * 10), "line 47 "),
        (csmip_v2().replace("  98.12500", " 98.12500"), "line 47 .*8 fields of 10"),
        (csmip_v2().replace("11 points of accel", " 8 points of accel"), "line 48 .*more follows"),
        (csmip_v2().replace("11 points of accel", "10 points of accel"), "line 48 .*2 fields"),
        (csmip_v2().replace("11 points of accel", "99999999999 points of accel"), "cut short"),
        (csmip_v2().replace("in cm/sec2", "in volts"), "line 46 .*'volts.' is not a unit"),
        ("Response and Fourier amplitude spectra\n", "response spectra"),
        (cosmos("velocity", "cm/sec(05)"), "holds velocity"),
        (cosmos(unit="counts(50)"), "raw counts"),
        (cosmos(unit="g(04)"), "disagree"),
        (smc("3 VELOCITY"), "holds velocity"),
        (esm("Acceleration response spectrum"), "holds acceleration response spectrum"),
        (esm("DISPLACEMENT"), "holds displacement"),
        (FILES["itaca"].replace("Accelaration", "Velocity"), "holds velocity"),
        (FILES["cwb"].replace("(Hz): 50", "(Hz): 200"), "do not rise evenly"),
        (FILES["cwb"].replace("\n\n", "\n#RecordLength(sec): 120\n"), "declares 120 s"),
        (film([0, 1, 2, 3, 2, 5, 6, 7, 8, 9, 10]), "line 28 .*2 follows 3"),
    ],
)
def test_damage_and_other_quantities_are_named(write, text, message):
    with pytest.raises(bs.InputError, match=message):
        bs.read(write(text))


def test_channels_follow_one_another_and_a_missing_end_warns(write):
    text = csmip_v2() + csmip_v2("2: Up") + csmip_v2("3: 360 Deg")
    suite = bs.read(write(text))
    assert [name[-2:] for name in suite.names] == ["#1", "#2", "#3"]
    assert [side.names for side in suite.pairs()] == [suite.names[:1], suite.names[2:]]
    assert suite.verticals().names == suite.names[1:2]
    with pytest.warns(bs.InputWarning, match="cut off"):
        bs.read(write(text[:-100]))


def test_cosmos_gives_only_its_acceleration(write):
    assert len(bs.read(write(cosmos() + cosmos("velocity", "cm/sec(05)")))) == 1


def test_uneven_times_are_interpolated_at_the_median_step(write):
    times = np.array([0, 1, 2, 4, 5, 6, 6.5, 8, 9]) / 100
    path = write("".join(f"{t} {100 * t * (-1) ** k}\n" for k, t in enumerate(times)))
    with pytest.warns(bs.InputWarning, match=r"line 4: .*uneven \(0.005 to 0.02\).*linearly to 10 .*step of 0.01"):
        record = bs.read_record(path, unit="m/s2")
    assert record.dt == 0.01
    assert_allclose(record.acc, [0, -1, 2, -1, -4, 5, -6, 6.5 - 14.5 / 3, -8, 9])


def test_a_file_in_gal_declared_as_g_warns(write):
    with pytest.warns(bs.InputWarning, match="491 g is beyond any recorded"):
        bs.read(write("\n".join(map(str, GAL))), unit="g", dt=DT)
