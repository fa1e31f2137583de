"""The event and the station in `meta`."""

import json
import pickle

import pytest

import bridgeseis as bs
from tests.agency_files import FILES, asa, bhrc, csmnc, knet_csv, usc_volume_2
from tests.motions import at2, jma, knet

PLACES = "event_latitude", "event_longitude", "latitude", "longitude"
SIZES = "event_depth_km", "magnitude", "magnitude_type", "epicentral_distance_km", "elevation_m"


@pytest.mark.parametrize(
    ("text", "origin", "places", "sizes"),
    [
        (knet(), "1999-12-31T15:00:00.000", [35, 135, 35.5, 135.5], [10, 6, None, None, 5]),
        (knet_csv(), "1999-01-01T18:04:00.000", [34.75, 135.1, 35.5, 136.25], [12, 6.5, None, None, 5]),
        (
            jma().replace("6.0", "6.0,36526.2500000"),  # a spreadsheet's 1 January 2000, 06:00
            "1999-12-31T21:00:00.000",
            [35, 135, 35.5, 135.5],
            [10, 6, None, None, None],
        ),
        (asa(), "1999-01-02T03:04:05.500", [16.75, -100.1, 17.5, -99.25], [12, 6.5, "Mw", None, 5]),
        (bhrc(), "1999-01-02T03:04:05.000", [34.75, 49.1, 35.5, 50.25], [12, 6.5, "Mw", None, 5]),
        (csmnc(), "1999-01-01T19:04:05.000", [34.75, 104.1, 35.5, 105.25], [12, 6.5, "Ms", None, None]),
        (usc_volume_2(), "1999-01-02T03:04:00.000", [34.75, -119.1, 35.5, -120.25], [None, 6.5, None, 133.5, None]),
        (at2().replace("1/1/2000", "02/01/99 0304"), "1999-02-01T03:04:00.000", [None] * 4, [None] * 5),
    ],
    ids=["knet", "knet_csv", "jma", "asa", "bhrc", "csmnc", "usc", "at2"],
)
def test_every_format_uses_the_same_keys_units_and_clock(write, text, origin, places, sizes):
    meta = bs.read(write(text))[0].meta
    assert (meta["origin_utc"], meta["origin_date"]) == (f"{origin}+00:00", origin[:10])
    assert [meta.get(key) for key in PLACES + SIZES] == places + sizes


def test_a_date_alone_is_not_taken_for_midnight(write):
    meta = bs.read_record(write(at2())).meta
    assert (meta["origin_date"], meta.get("origin_utc")) == ("2000-01-01", None)


def test_knets_own_times_stay_as_its_header_writes_them(write):
    meta = bs.read_record(write(knet())).meta
    assert (meta["origin_time"], meta["record_time"]) == ("2000/01/01 00:00:00", "2000/01/01 00:00:20")


@pytest.mark.parametrize(
    "text",
    [
        knet(origin="2000/13/45 00:00:00", latitude="", depth="-999", magnitude="0.0", station_latitude="?", height=""),
        jma().replace("35.0000,135.0000, 10,6.0", ",,,").replace("135.5000", "0.0").replace("35.5000", "0.0"),
        FILES["smc"],
        FILES["cosmos"],
        FILES["esm"],
    ],
    ids=["knet", "jma", "smc", "cosmos", "esm"],
)
def test_placeholders_are_left_out(write, text):
    assert not bs.read(write(text))[0].meta.keys() & {"origin_utc", "origin_date", *PLACES, *SIZES}


@pytest.mark.parametrize("kind", FILES)
def test_the_values_are_plain(write, kind):
    record = bs.read(write(FILES[kind]))[0]
    assert pickle.loads(pickle.dumps(record)).meta == json.loads(json.dumps(dict(record.meta))) == record.meta
