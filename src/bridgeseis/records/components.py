"""What a component's label says of its direction."""

import functools
import re
from typing import Any, Literal

Direction = Literal["horizontal", "vertical"]
DIRECTIONS = ("horizontal", "vertical")

_COMPASS = {
    **dict.fromkeys(["N", "NS", "NORTH", "南北"], 0.0),
    **dict.fromkeys(["E", "EW", "EAST", "東西"], 90.0),
    **dict.fromkeys(["S", "SOUTH"], 180.0),
    **dict.fromkeys(["W", "WEST"], 270.0),
}
_VERTICAL = re.compile(r"UD[12]?|UP|U|DOWN|DWN|DN|V|VER|VERT|VERTICAL|VRT|Z|[BEHS][HLNG]Z|上下|鉛直")
_HORIZONTAL = re.compile(r"H[12]|[BEHS][HLNG][12]|L|T|LONG?|TRANS?|TRN|FN|FP|HOR|HORIZONTAL|WE|SN|水平")
_NAME_ENDING = re.compile(r"[._-](NS|EW|UD)[12]?(?:\.\w{3,4})?$", re.I)


@functools.lru_cache(maxsize=1024)
def component(label: str, *, angles: bool = False) -> dict[str, Any]:
    """A record's `direction` and `orientation`, as far as a label such as "N-S", "UP", "HNE" or "N28W" gives them.

    With `angles`, a bare number is in degrees from north; elsewhere it may just count the channels.
    """
    word = re.sub(r"[\s_.-]|DEG\w*|ACC\w*|加速度|成分", "", label.upper())
    word = re.sub(r"^(NS|EW)[12]$|^[BEHS][HLNG]([NE])$", r"\1\2", word)
    if _VERTICAL.fullmatch(word):
        return {"direction": "vertical"}
    if word in _COMPASS:
        return {"direction": "horizontal", "orientation": _COMPASS[word]}
    if angles and re.fullmatch("[0-9]{1,3}", word) and int(word) <= 360:
        return {"direction": "horizontal", "orientation": float(word) % 360.0}
    # A bearing keeps its decimals, which `word` has lost. O is west in Spanish.
    decimal = re.fullmatch(r"([NS]) *([0-9]{1,2}\.[0-9]+) *([EWO])", label.upper())
    if bearing := decimal or re.fullmatch("([NS])([0-9]{1,3})([EWO])", word):
        turn = float(bearing[2]) * (1.0 if bearing[1] + bearing[3] in ("NE", "SW", "SO") else -1.0)
        return {"direction": "horizontal", "orientation": (_COMPASS[bearing[1]] + turn) % 360.0}
    return {"direction": "horizontal"} if _HORIZONTAL.fullmatch(word) else {}


def triaxial_sensors(components: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """A file's components, each with its `sensor` if they come as several sets of one vertical and two horizontals."""
    directions = [each.get("direction", "") for each in components]
    sets = [sorted(directions[start : start + 3]) for start in range(0, len(directions), 3)]
    if len(sets) < 2 or any(each != ["horizontal", "horizontal", "vertical"] for each in sets):
        return components
    return [{**each, "sensor": str(k // 3 + 1)} for k, each in enumerate(components)]


def component_of_file(name: str) -> dict[str, Any]:
    """By a file name that ends as in "kobe.NS" or "kobe_UD.csv"."""
    found = _NAME_ENDING.search(name[-9:])
    return component(found[1]) if found else {}
