"""What headers state of the earthquake and the station, under the same keys of `meta` for every format.

Nothing here raises. A value that is missing, is a placeholder or is impossible is left out.
"""

import re
from collections.abc import Iterable
from datetime import date, datetime
from typing import Any

from .source import NUMBER

#: A number, or the text that a header has for one.
Stated = float | str | None
#: Degrees north and east.
Position = tuple[Stated, Stated]
#: The name of the scale, which may be empty, and the value.
Magnitude = tuple[str, Stated]

_SCALES = {scale.upper(): scale for scale in ("Mw", "Ms", "ML", "mb", "Md", "Mc")}
_ANGLE = r"(\d{1,3}(?:\.\d*)?)(?: +(\d\d?) +(\d\d?(?:\.\d*)?))?"  # degrees, perhaps with minutes and seconds
_POSITION = re.compile(rf"(?<![\d.]){_ANGLE} *(?:LAT\.? *)?([NS])[-, ]*{_ANGLE} *(?:LONG?\.? *)?([EWO])", re.I)
_MAGNITUDE = re.compile(r"(?<![A-Z])(M[A-Z]?|MAGNITUDE) *[=:]? *(\d(?:\.\d+)?)(?![\d.]*\d)", re.I)
#: What formats write for a number that is not known. Others, such as -12345, are impossible values anyway.
_PLACEHOLDER = -999.0


def event_facts(
    *,
    origin: date | None = None,
    epicentre: Position = (None, None),
    depth_km: Stated = None,
    magnitudes: Iterable[Magnitude] = (),
    distance_km: Stated = None,
) -> dict[str, Any]:
    """For `meta`. `origin` is in UTC. Of several magnitudes the moment magnitude is kept, or else the first."""
    facts: dict[str, Any] = _coordinates(epicentre, "event_latitude", "event_longitude")
    if origin is not None and 1900 <= origin.year < 2200:
        facts["origin_date"] = origin.isoformat()[:10]
        if isinstance(origin, datetime):
            facts["origin_utc"] = origin.isoformat(timespec="milliseconds")
    # Headers that know no event are often filled with zeros.
    depth = _within(depth_km, -10.0, 800.0)
    if depth or (depth is not None and "event_latitude" in facts):
        facts["event_depth_km"] = depth
    if distance := _within(distance_km, 0.0, 20_040.0):
        facts["epicentral_distance_km"] = distance
    known = [(scale.upper(), value) for scale, stated in magnitudes if (value := _within(stated, -3.0, 9.8))]
    if known:
        scale, facts["magnitude"] = next((each for each in known if each[0] == "MW"), known[0])
        if re.fullmatch("M[A-Z]", scale):
            facts["magnitude_type"] = _SCALES.get(scale, scale.capitalize())
    return facts


def station_facts(position: Position, elevation_m: Stated = None) -> dict[str, Any]:
    """For `meta`."""
    facts = _coordinates(position, "latitude", "longitude")
    elevation = _within(elevation_m, -9000.0, 9000.0)
    if elevation or (elevation is not None and facts):
        facts["elevation_m"] = elevation
    return facts


def position_in(text: str) -> Position:
    """Of a text such as "34.405N, 117.311W", "42 37 10S  173 03 13E" or "16.8 LAT. N 99.8 LONG. W"."""
    found = _POSITION.search(text)
    if found is None:
        return None, None
    return _degrees(*found.groups("0")[:4]), _degrees(*found.groups("0")[4:])


def magnitudes_in(text: str) -> list[Magnitude]:
    """Of a text such as "ML=6.6, MW=6.7" or "mb   Ms   Mw6.1"."""
    return _MAGNITUDE.findall(text)


def _degrees(degrees: str, minutes: str, seconds: str, hemisphere: str) -> float:
    angle = round(float(degrees) + float(minutes) / 60.0 + float(seconds) / 3600.0, 7)
    return angle if hemisphere.upper() in "NE" else -angle


def _within(stated: Stated, least: float, most: float) -> float | None:
    if stated is None or (isinstance(stated, str) and not re.fullmatch(NUMBER, stated.strip())):
        return None
    value = float(str(stated))  # by way of its text, a number of single precision gains no false digits
    return value if least <= value <= most and value != _PLACEHOLDER else None


def _coordinates(position: Position, latitude_key: str, longitude_key: str) -> dict[str, float]:
    north, east = _within(position[0], -90.0, 90.0), _within(position[1], -180.0, 360.0)
    if north is None or east is None or north == east == 0.0:
        return {}
    return {latitude_key: north, longitude_key: east - 360.0 if east > 180.0 else east}
