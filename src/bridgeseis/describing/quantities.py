"""Numbers with units, such as "1579 kN/cm", and the types of the models' fields that take them."""

import functools
import math
import re
from collections.abc import Iterable
from contextvars import ContextVar
from typing import Annotated, Any, get_args

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, ValidationInfo

from ..errors import InputError, warn
from ..support.files import plain_forms
from ..units import G

#: While a file is read, its name.
FILE: ContextVar[str | None] = ContextVar("file", default=None)

# Pint's own list has traps here: its gal is a gallon, its g a gram and its ton a short ton.
_DEFINITIONS = f"""
m = [length]; kg = [mass]; s = [time] = sec; mm = 1e-3 m; cm = 1e-2 m; km = 1e3 m; inch = 0.0254 m; ft = 12 inch
rad = []; t = 1e3 kg = tonne; N = kg * m / s**2; kN = 1e3 N; MN = 1e6 N; GN = 1e9 N; kgf = {G} N; tf = 1e3 kgf = tonf
lbf = 0.45359237 kgf; kip = 1e3 lbf; psi = lbf / inch**2; ksi = 1e3 psi
Pa = N / m**2; kPa = 1e3 Pa; MPa = 1e6 Pa; GPa = 1e9 Pa; gal = cm / s**2 = Gal; g = {G} m / s**2; percent = 0.01
"""
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_FACTOR = r"[A-Za-z]+(?:\*\*-?\d)?"


class Converted(float):
    """A value that is known to be in SI, and so gets no warning while a file is read."""


@functools.cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry(None)
    for line in re.split("[;\n]", _DEFINITIONS.strip()):
        registry.define(line.strip())
    return registry


@functools.lru_cache(maxsize=512)
def _size(unit: str, si_unit: str) -> float | None:
    """One `unit` in `si_unit`, or None if they measure different things. A weight serves for a mass."""
    import pint

    spelt = [
        re.sub(r"(?<=[A-Za-z])(?:\^|\*\*)?(-?\d)", r"**\1", text.replace("%", "percent")) for text in (unit, si_unit)
    ]
    spelt = [
        re.sub(r"\bin\b", "inch", re.sub(r"\s*/\s*", "/", re.sub(r"\s*[·・.]\s*|\s+(?=\w)(?<![/*] )", "*", text)))
        for text in spelt
    ]
    registry = _registry()  # only once: threads that start together each build one, and two do not mix
    try:
        if not re.fullmatch(rf"{_FACTOR}(?:[*/]{_FACTOR}){{0,5}}", spelt[0]):
            raise pint.UndefinedUnitError(unit)
        given = registry.Quantity(1.0, spelt[0])
    except (pint.PintError, ValueError):
        raise InputError(
            f"{unit!r} is not a known unit; use those such as m, cm, t, kN, tf, MPa, kN/cm or m4"
        ) from None
    for candidate in (given, given / registry.g)[: 1 + si_unit.startswith("kg")]:
        if candidate.is_compatible_with(spelt[1]):
            return float(candidate.to(spelt[1]).magnitude)
    return None


def to_si(value: Any, si_unit: str, name: str = "") -> float:
    """A number, which is in SI, or text with a unit."""
    if isinstance(value, str):
        text = plain_forms(value).strip()
        found = re.fullmatch(rf"({_NUMBER})\s*([^\d\s.,].*)?", text)
        if found is None:
            example = f"2.5 {si_unit}".strip()
            raise InputError(f"expected a number and a unit, as in {example!r}, with no commas; got {value!r}")
        if found[2]:
            size = _size(found[2], si_unit or "m/m")
            if size is None:
                hint = '; the weight of a tonne is "tf"' * bool(re.match(r"t\b", found[2]) and si_unit.startswith("N"))
                raise InputError(
                    f"{value!r} is not in a unit like {si_unit}{hint}" if si_unit else f"{value!r} must have no unit"
                )
            return float(found[1]) * size
        value = float(found[1])
    if (
        isinstance(value, bool)
        or not isinstance(value, int | float | np.integer | np.floating)
        or value != value
        or value in (math.inf, -math.inf)
    ):
        raise InputError(f"expected a finite number, or text with a unit; got {value!r}")
    if FILE.get() and value and not isinstance(value, Converted) and re.search("kg|N|Pa", si_unit):
        warn(f"{FILE.get()}: {name} = {value!r} has no unit, and is taken in {si_unit}")
    return float(value) if isinstance(value, float) or abs(int(value)) < 1e300 else math.inf


def in_si(value: Any, si_unit: str, name: str) -> Any:
    """Text as a number, with errors that start with the name. Anything else is left for the caller to check."""
    try:
        return to_si(value, si_unit) if isinstance(value, str) else value
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _in(si_unit: str) -> BeforeValidator:
    def convert(value: object, info: ValidationInfo) -> float:
        return to_si(value, si_unit, info.field_name or "")

    vars(convert)["si_unit"] = si_unit  # for `unit_of_field`
    return BeforeValidator(convert)


def _declared_units(declarations: Iterable[Any]) -> Iterable[str]:
    for each in declarations:
        if (unit := getattr(getattr(each, "func", None), "si_unit", None)) is not None:
            yield unit
        yield from _declared_units(get_args(each))


def unit_of_field(part: object, key: str) -> str | None:
    """The SI unit that a part's class declares for a field."""
    field = getattr(type(part), "__pydantic_fields__", {}).get(key)
    return field and next(iter(_declared_units([*field.metadata, field.annotation])), None)


def _whole(value: object) -> object:
    """Whole numbers also arrive as floats from a sweep's grid, and as text from its table; never as true or false."""
    return repr(value) if isinstance(value, bool) else value


_POSITIVE, _NOT_NEGATIVE = Field(gt=0, ge=1e-12, le=1e20), Field(ge=0, le=1e20)

Length = Annotated[float, _POSITIVE, _in("m")]
Distance = Annotated[float, _NOT_NEGATIVE, _in("m")]
Area = Annotated[float, _POSITIVE, _in("m2")]
SecondMoment = Annotated[float, _POSITIVE, _in("m4")]
Mass = Annotated[float, _POSITIVE, _in("kg")]
AddedMass = Annotated[float, _NOT_NEGATIVE, _in("kg")]
Force = Annotated[float, _POSITIVE, _in("N")]
Compression = Annotated[float, _NOT_NEGATIVE, _in("N")]
Stiffness = Annotated[float, _POSITIVE, _in("N/m")]
Spring = Annotated[float, _NOT_NEGATIVE, _in("N/m")]
WeightPerLength = Stiffness
UnitWeight = Annotated[float, _NOT_NEGATIVE, _in("N/m3")]
Stress = Annotated[float, _POSITIVE, _in("Pa")]
Acceleration = Annotated[float, _POSITIVE, _in("m/s2")]
Fraction = Annotated[float, Field(ge=0, lt=1), _in("")]
Ratio = Annotated[float, _NOT_NEGATIVE, _in("")]
Factor = Annotated[float, _POSITIVE, _in("")]
Count = Annotated[int, Field(ge=1), BeforeValidator(_whole)]
Speed = Annotated[float, _POSITIVE, _in("m/s")]
Dashpot = Annotated[float, _NOT_NEGATIVE, _in("N s/m")]
Inertia = Annotated[float, _POSITIVE, _in("kg m2")]
RockingStiffness = Annotated[float, _POSITIVE, _in("N m")]
RockingDashpot = Annotated[float, _NOT_NEGATIVE, _in("N m s")]
Coupling = Annotated[float, Field(ge=-1e20, le=1e20), _in("N")]
Period = Annotated[float, _POSITIVE, _in("s")]


def _usually_below(most: float, unit: str, meant: str) -> AfterValidator:
    """For a value that would otherwise pass quietly if a bare number had been meant in another unit."""

    def check(value: float, info: ValidationInfo) -> float:
        if value >= most:
            place = f"{FILE.get()}: " if FILE.get() else ""
            warn(f'{place}{info.field_name} is {value:g}{unit}; if "{value:g} {meant}" is meant, write that')
        return value

    return AfterValidator(check)


def _force_at_unit_speed(value: object, info: ValidationInfo) -> float:
    try:
        return to_si(value, "N", info.field_name or "")
    except InputError as error:
        raise InputError(f'{error}; give the force at 1 m/s, as in "1500 kN"') from None


vars(_force_at_unit_speed)["si_unit"] = "N"

Clearance = Annotated[Distance, _usually_below(2.0, " m", "mm")]
Travel = Annotated[Length, _usually_below(3.0, " m", "mm")]
Thickness = Annotated[Length, _usually_below(1.5, " m", "mm")]
Slip = Annotated[Length, _usually_below(0.1, " m", "mm")]
Height = Annotated[Length, _usually_below(200.0, " m", "mm")]
Depth = Annotated[Distance, _usually_below(30.0, " m", "mm")]
Strain = Annotated[Factor, _usually_below(9.0, "", "%")]
DamperCoefficient = Annotated[float, _POSITIVE, BeforeValidator(_force_at_unit_speed)]
