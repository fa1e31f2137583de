import ast
import contextlib
import re

import pytest

import bridgeseis as bs
from validation import spectra as published

#: The options that the second manifest gives in words.
OPTIONS = {
    "shake/DIAM.ACC": {"skip_lines": 3, "layout": "samples", "unit": "g", "dt": 0.02},
    "mseed_location_dashes/UW.ALCT.--.HN1.MSEED": {"scale": 1e-6, "unit": "m/s2"},
}
#: What a file gives without options, where the manifest names an error or a warning.
ERRORS = {
    "cards_short_last_row/ARL360.g3": "layout",
    "knet_csv/EHM0012408081643.first40rows.csv": "declares 7100 samples but the file holds 40",
    "win/1070533011_1701260003.win": "is a WIN file",
    "mseed_location_dashes/UW.ALCT.--.HN1.MSEED": "read as mseed.*give scale=.*and unit=",
    "mseed_units_m/UU.HRU.01.ENE.mseed": "accelerometer.*sensitivity to a quantity in m,",
    "peer_cut_sec/RSN8837_14383980_CIRIOHNE.VT2": "holds velocity",
}
WARNINGS = {
    "asa/CUP50401.012": "declares 17500 samples but the file holds 17502",
    "smc_trailing/np01002r_4225a_u.smc": "its mean of -0.077",
}
MORE_FOLDERS = [
    *("asa", "bhrc", "cards_short_last_row", "china_csmnc", "csmip_v1_1990s", "evt", "geonet_v1a_over_1g"),
    *("japan_cards", "knet_csv", "matlab", "mseed_location_dashes", "mseed_units_m", "peer_cut_sec", "shake"),
    *("smc_trailing", "trailing_lines", "usc_volume2", "win"),
]


def as_in_the_file(record):
    """The count, step and peak, from before any interpolation."""
    stored = [record.meta.get(f"original_{key}") for key in ("samples", "dt", "pga")]
    return stored if stored[0] else [len(record), record.dt, record.pga]


def options_in(words):
    """Of a text such as 'layout="samples", dt=0.02'."""
    return {name: ast.literal_eval(value) for name, value in re.findall(r'(\w+)=("[^"]*"|[\d.]+)', words)}


@pytest.mark.filterwarnings("ignore:.*the steps are uneven")
def test_every_channel_has_the_manifests_count_step_and_peak(real_records):
    channels = 0
    for (kind, path), rows in published.grouped(real_records / "MANIFEST.tsv", ["format", "path"], "\t").items():
        if kind == "malformed" or not rows[0]["npts"]:
            with pytest.raises(bs.InputError, match="declares 10102.*2567" if kind == "malformed" else "not accel"):
                published.read(real_records, path)
            continue
        for record, row in zip(published.read(real_records, path), rows, strict=True):
            found = as_in_the_file(record)
            assert found == pytest.approx([float(row[key]) for key in ("npts", "dt_s", "peak_m_s2")], rel=1e-6), record
            channels += 1
    assert channels == 103


@pytest.mark.filterwarnings("ignore:.*the steps are uneven")
@pytest.mark.parametrize("folder", MORE_FOLDERS)
def test_every_row_of_the_second_manifest(real_records, folder):
    more = real_records / "more"
    files = {path: rows for (path,), rows in published.grouped(more / "MANIFEST.tsv", ["path"], "\t").items()}
    assert {path.partition("/")[0] for path in files} == set(MORE_FOLDERS)
    for path, rows in files.items():
        if not path.startswith(f"{folder}/"):
            continue
        options = OPTIONS.get(path) or options_in(rows[0]["options_or_outcome"])
        if path in ERRORS:
            with pytest.raises(bs.InputError, match=ERRORS[path]):
                bs.read(more / path)
            if not options:
                continue
        with pytest.warns(bs.InputWarning, match=WARNINGS[path]) if path in WARNINGS else contextlib.nullcontext():
            suite = bs.read(more / path, **options)
        for record, row in zip(suite, rows, strict=True):
            count, dt, peak = as_in_the_file(record)
            assert count == int(row["npts"]), record
            assert "original_dt" in record.meta if row["dt_s"] == "uneven" else dt == pytest.approx(float(row["dt_s"]))
            # These peaks are of the ASCII files, and the CSV made of them is rounded to 0.01 gal.
            rounding = 0.00005 if folder == "knet_csv" else 0.0
            assert peak == pytest.approx(float(row["peak_m_s2"] or peak), rel=0.005, abs=rounding), record


def test_a_velocity_is_skipped_in_a_folder_but_an_accelerometer_described_per_metre_is_not(real_records):
    more = real_records / "more"
    with pytest.warns(bs.InputWarning, match="skipped .*VT2.*velocity"):
        assert len(bs.read([more / "peer_cut_sec", more / "usc_volume2"])) == 1
    with pytest.raises(bs.InputError, match="accelerometer"):
        bs.read([more / "mseed_units_m", more / "usc_volume2"])


def test_usc_volume_2_does_not_drift(real_records):
    """Its header states 3.57 mm/s and 0.29 mm, and integrated plainly it travels 6 mm."""
    found = bs.intensity_measures(bs.read_record(real_records / "more/usc_volume2/274o42pv.s0a"))
    assert found.pgv == pytest.approx(0.00357, rel=0.05)
    assert found.pgd == pytest.approx(0.00029, rel=0.6)


@pytest.mark.filterwarnings("ignore:.*the steps are uneven")
@pytest.mark.parametrize(
    ("path", "origin", "event", "station"),
    [  # each as its header prints it: the epicentre, depth and magnitude; the station's coordinates
        ("afad/*", "2017-07-20T22:31:09.000", (36.9198, 27.4435, 19.44, 6.5), (37.8747, 27.59223)),
        ("cosmos/us*", "2018-11-30T17:29:29.000", (61.3464, -149.9552, 46.7, 7.0), (60.9677, -144.6051)),
        ("csmip/LA116TH.RAW", "1994-01-17T12:30:55.400", (34.215, -118.538, 18, 6.7), (33.929, -118.26)),
        ("cwb/*", "2018-02-06T15:50:42.000", (24.14, 121.69, 10, 6.0), (23.685, 121.483)),
        ("esm/*HNE*", "2019-07-28T16:09:08.000", (38.1, 23.54, 9, 4.6), (37.6349, 22.7293)),
        ("geonet/2016*", "2016-11-13T11:02:56.000", (-42.693, 173.022, 15, 7.82), (-42.619, 173.054)),
        ("jma_csv/Q4149*", "2016-04-14T12:26:34.000", (32.7417, 130.8087, 11, 6.5), (32.6476, 130.6842)),
        ("kiknet/ISK*.EW1", "2024-01-01T07:10:00.000", (37.495, 137.27, 16, 7.6), (37.5266, 137.2844)),
        ("smc/0111a.smc", "1989-10-18T00:04:00.000", (37.037, -121.883, 18, 7.1), (37.728, -122.385)),
        ("more/asa/ACAC*", "1989-03-10T05:19:51.000", (17.446, -101.089, 18, 5.3), (16.84851, -99.85157)),
        ("more/bhrc/*", "2012-08-11T12:23:16.000", (38.52, 46.86, 12, 6.1), (37.734, 47.801)),
        ("more/china_csmnc/*", "2012-01-03T07:39:57.000", (39.939, 77.339, 9, 4.0), (39.7, 77.599)),
    ],
)
def test_the_event_and_the_station_are_in_meta(real_records, path, origin, event, station):
    meta = bs.read(real_records / path)[0].meta
    keys = "event_latitude", "event_longitude", "event_depth_km", "magnitude", "latitude", "longitude"
    assert meta["origin_utc"] == f"{origin}+00:00"
    assert [meta[key] for key in keys] == pytest.approx([*event, *station], abs=0.0006)


def test_jma_intensity_of_the_western_tottori_earthquake_at_yonago(real_records):
    suite = bs.read(real_records / "jma_csv/AA06EA01.csv")
    assert bs.jma_intensity(suite) == 5.1
    assert bs.intensity_measures([record.filtered(0.02, keep_padding=True) for record in suite]).jma_intensity[0] == 5.1
