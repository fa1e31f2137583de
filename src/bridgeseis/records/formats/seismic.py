"""miniSEED and SAC, read by ObsPy, and ObsPy's own traces."""

import functools
import io
import re
import struct
import threading
from collections import Counter
from typing import Any

import numpy as np

from ...errors import InputError
from ...extras import extra
from ...limits import check_samples
from ...units import find_acceleration_unit
from ..components import component
from .source import Channel, Source

_SAC_HEADER, _SAC_VERSION_AT, _SAC_COUNT_AT = 632, 304, 316
_SAC_OTHER_QUANTITIES = {6: "displacement", 7: "velocity"}
#: ObsPy's miniSEED reader keeps its callbacks in globals.
_ONE_AT_A_TIME = threading.Lock()


def _sac_order(data: bytes) -> str | None:
    """The byte order in which the header's version is 6 or 7."""
    if len(data) < _SAC_HEADER:
        return None
    return next((order for order in "<>" if struct.unpack_from(f"{order}i", data, _SAC_VERSION_AT)[0] in (6, 7)), None)


def binary_format(data: bytes) -> str | None:
    if re.match(rb"[\d \0]{6}[DRQM][ \0][\w ]{12}(?:[\x07\x08].|.[\x07\x08])..[\0-\x17]", data, re.S):
        return "mseed"
    return "sac" if _sac_order(data) else None


def recognises(source: Source) -> bool:
    return False  # see binary_format


def read(source: Source) -> list[Channel]:
    obspy = extra("obspy", f"{source.name}: reading {source.format}")
    data = source.data
    if source.format == "sac":
        order = _sac_order(data)
        if order is None:
            raise source.error("the file has no SAC header")
        declared = struct.unpack_from(f"{order}i", data, _SAC_COUNT_AT)[0]
        source.check_count(declared, (len(data) - _SAC_HEADER) // 4, None)
    elif len(data) % 128:
        raise source.error("the file ends within a block; it is cut short")
    try:
        with _ONE_AT_A_TIME:
            heads = obspy.read(io.BytesIO(data), format=source.format.upper(), headonly=True)
            check_samples(sum(trace.stats.npts for trace in heads), source.name)
            stream = obspy.read(io.BytesIO(data), format=source.format.upper())
    except InputError:
        raise
    except Exception as error:  # damage comes out of the library as any kind
        raise source.error(f"ObsPy cannot read it: {error}") from None
    if source.format == "mseed":
        blocks = [trace.stats.mseed for trace in stream]
        if sum(each.number_of_records * each.record_length for each in blocks) != len(data):
            raise source.error("some of its blocks are damaged or cut short")
    return channels_of(source, list(stream), None)


def channels_of(source: Source, traces: list[Any], inventory: Any) -> list[Channel]:
    """Traces that are plainly of something else, such as a seismometer's, are left out if there are others."""
    for name, count in Counter(trace.id for trace in traces).items():
        if count > 1:
            raise source.error(f"{name} comes in {count} pieces, with gaps or overlaps; merge them in ObsPy first")
    found = [_channel(source, trace, inventory) for trace in traces]
    channels = [each for each in found if isinstance(each, Channel)]
    if not channels:
        raise source.not_a_record(str(found[0]) if found else "no traces")
    return channels


def _channel(source: Source, trace: Any, inventory: Any) -> Channel | str:
    """The channel, or what the trace holds in place of acceleration."""
    stats, sac = trace.stats, trace.stats.get("sac", {})
    if sac.get("idep") in _SAC_OTHER_QUANTITIES:
        return _SAC_OTHER_QUANTITIES[sac["idep"]]
    if sac.get("leven", 1) == 0 or sac.get("iftype", 1) not in (1, -12345):
        return "a spectrum or uneven pairs"
    if trace.data.dtype.kind not in "iuf":
        return "text"
    samples = np.ma.filled(trace.data.astype(np.float64), np.nan)
    if not (samples.size and np.isfinite(samples).all()):
        raise source.error(f"{trace.id} is empty, or has gaps or values that are not finite")

    meta = {
        "id": trace.id,
        "station": ".".join(filter(None, [stats.network, stats.station])),
        "sensor": f"{stats.location} {stats.channel[:-1]}".strip(),
        "start_timestamp": float(stats.starttime.timestamp),
        **component(stats.channel),
    }
    azimuth, dip = sac.get("cmpaz"), sac["cmpinc"] - 90.0 if "cmpinc" in sac else None
    counts, unit = trace.data.dtype.kind != "f", None
    described = _described(source, trace, inventory) if counts or inventory is not None else None
    if described is not None:
        sensitivity = described.response and described.response.instrument_sensitivity
        if not sensitivity or not sensitivity.value or not np.isfinite(sensitivity.value):
            raise source.error(f"the StationXML gives no sensitivity for {trace.id}")
        unit = find_acceleration_unit(str(sensitivity.input_units).replace("nm", "m").replace("NM", "M"))
        if unit is None:
            return f"a quantity in {sensitivity.input_units}"
        if any(re.search("remove_(response|sensitivity)", step) for step in stats.get("processing", [])):
            raise source.error(f"the response of {trace.id} was removed already; give unit= in place of inventory=")
        samples /= sensitivity.value * (1e9 if str(sensitivity.input_units).lower().startswith("nm") else 1.0)
        azimuth, dip = described.azimuth, described.dip
    elif counts and stats.channel[1:2] in ("H", "P"):
        return "a seismometer's counts"
    elif counts and source.scale is None:
        raise source.error(
            f"{trace.id} holds counts; put its StationXML beside it (inventory= for a trace), "
            "or give scale= (--scale) and unit= (--unit) for one count"
        )
    if dip is not None and abs(dip) == 90.0:
        meta["direction"] = "vertical"
    elif dip == 0.0 and azimuth is not None and np.isfinite(azimuth):
        meta |= {"direction": "horizontal", "orientation": float(azimuth) % 360.0}
    dt = float(str(np.float32(sac["delta"]))) if np.isclose(sac.get("delta", 0), stats.delta, 1e-3, 0) else stats.delta
    return Channel(samples, dt, unit, stats.channel, meta, has_offset=described is not None or bool(source.data))


def _described(source: Source, trace: Any, inventory: Any) -> Any:
    """The trace's channel in the inventory given, or else in a StationXML that lies beside the file."""
    stats = trace.stats
    mark = f'"{stats.station}"'.encode()
    beside = (_inventory(data) for data in source.beside(".xml") if mark in data and b"<!DOCTYPE" not in data)
    for each in filter(None, beside if inventory is None else [inventory]):
        chosen = each.select(stats.network, stats.station, stats.location, stats.channel, time=stats.starttime)
        for channel in (channel for network in chosen for station in network for channel in station):
            return channel
    if inventory is not None:
        raise source.error(f"the inventory has no {trace.id} at {stats.starttime}")
    return None


@functools.lru_cache(maxsize=4)
def _inventory(data: bytes) -> Any:
    try:
        return extra("obspy").read_inventory(io.BytesIO(data), format="STATIONXML")
    except Exception:  # some other XML
        return None
