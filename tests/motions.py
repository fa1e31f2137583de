"""Ground motions and files for the tests."""

import numpy as np

import bridgeseis as bs


def quake(seed=0, samples=1500, dt=0.01, smoothing=8, peak=3.0):
    """Smoothed noise that swells and fades."""
    noise = np.random.default_rng(seed).standard_normal(samples + smoothing + 1)
    shape = np.linspace(0.01, 1, samples)
    acc = np.convolve(noise, np.hanning(smoothing + 2), "valid") * shape**2 * np.exp(-8 * shape)
    return bs.Record(peak * acc / np.abs(acc).max(), dt, name=f"quake {seed}")


def step_load(seconds=10.0, dt=0.001):
    """A ground acceleration of 1 m/s² from t = 0."""
    return bs.Record(np.ones(round(seconds / dt) + 1), dt)


def at2(body=" .1E-01 -.2E-01\n .3E-01\n", counts="NPTS=  3, DT= .0200 SEC", quantity=None):
    quantity = quantity or "ACCELERATION TIME SERIES IN UNITS OF G"
    return f"PEER NGA STRONG MOTION DATABASE RECORD\nNowhere, 1/1/2000, Test, 90\n{quantity}\n{counts}\n{body}"


def knet(body="  100500  -99500  100500  -99500\n", **changes):
    fields = {
        "origin": ("Origin Time", "2000/01/01 00:00:00"),
        "latitude": ("Lat.", "35.000"),
        "longitude": ("Long.", "135.000"),
        "depth": ("Depth. (km)", "10"),
        "magnitude": ("Mag.", "6.0"),
        "station": ("Station Code", "TST001"),
        "station_latitude": ("Station Lat.", "35.5000"),
        "station_longitude": ("Station Long.", "135.5000"),
        "height": ("Station Height(m)", "5"),
        "time": ("Record Time", "2000/01/01 00:00:20"),
        "rate": ("Sampling Freq(Hz)", "2Hz"),
        "duration": ("Duration Time(s)", "2"),
        "direction": ("Dir.", "N-S"),
        "scale": ("Scale Factor", "2000(gal)/8388608"),
        "peak": ("Max. Acc. (gal)", "23.842"),
        "correction": ("Last Correction", "2000/01/01 00:00:05"),
        "memo": ("Memo.", ""),
    }
    return "".join(f"{label:18}{changes.get(key, value)}\n" for key, (label, value) in fields.items()) + body


def jma(body="1.0,10.0,0.5\r\n3.0,-10.0,0.5\r\n", unit="gal(cm/s/s)"):
    return (
        "SITE CODE= T01試験市本町    ,35.0000,135.0000, 10,6.0\r\n LAT.=   35.5000\r\n LON.=  135.5000\r\n"
        f" SAMPLING RATE= 50Hz\r\n UNIT  = {unit}\r\nINITIAL TIME = 2000 01 01 00 00 10\r\n NS,EW,UD\r\n{body}"
    )
