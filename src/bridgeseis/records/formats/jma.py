"""Japan Meteorological Agency CSV: seven header lines in Shift-JIS, then a row of three components per sample."""

import re

from .header import POSITIVE, Header
from .source import Channel, Source


def recognises(source: Source) -> bool:
    return b"SITE CODE" in source.head and (b"SAMPLING RATE" in source.head or b"INITIAL TIME" in source.head)


def read(source: Source) -> list[Channel]:
    header = Header(source, r"(?:NS|EW|UD)\s*,", 'the line "NS,EW,UD"')
    rate = header.field("SAMPLING RATE", rf"({POSITIVE})\s*(?:Hz)?", "100Hz")[0]
    stated, unit_line = header.field("UNIT", r"([^\s(]+).*", "gal(cm/s/s)")
    unit = source.unit(stated[1], unit_line)

    names = [name.strip() for name in header.last.text.rstrip(", ").split(",")]
    numbers = source.numbers(header.last.stop, header.last.number + 1, ",")
    source.table(numbers, len(names))

    # The coordinates that follow the site's name are the epicentre's.
    site = header.field("SITE CODE", r"([0-9A-Z]*)\s*([^,]*).*", "EA0")[0]
    meta = {
        "station": site[1],
        "event": header.text("INITIAL TIME"),
        "station_name": re.sub(r"\s+", " ", site[2]).strip(),
        **header.optional(latitude="LAT.", longitude="LON.", record_time="INITIAL TIME"),
    }
    columns = numbers.values.reshape(-1, len(names)).T
    dt = 1.0 / float(rate[1])
    return [Channel(column, dt, unit, name, meta, has_offset=True) for name, column in zip(names, columns, strict=True)]
