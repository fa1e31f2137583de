"""The fields of a model that hold a hysteresis rule or a design spectrum."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, InstanceOf

from ..describing.checked_fields import one_of
from ..describing.quantities import to_si
from ..design.spectra_by_name import from_settings, from_text
from ..design.spectrum import DesignSpectrum
from ..errors import InputError
from ..hysteresis import RULES, Hysteresis


def rule_settings(settings: Mapping[str, Any]) -> dict[str, Any]:
    """A hysteresis rule's settings, with its numbers as numbers."""
    numbers: dict[str, Any] = {
        key: to_si(item, "") for key, item in settings.items() if key in ("post_yield", "unloading")
    }
    if isinstance(crack := settings.get("crack"), list | tuple):
        try:
            numbers["crack"] = tuple(to_si(item, "") for item in crack)
        except InputError as error:
            raise InputError(f"crack: {error}; give fractions of the yield point's, as in [0.1, 0.3]") from None
    return {**settings, **numbers}


def _rule(value: object) -> Hysteresis:
    if isinstance(value, Hysteresis):
        return value
    return one_of(RULES, "rule", rule_settings(value) if isinstance(value, Mapping) else value)


def resolved_spectrum(value: object) -> DesignSpectrum:
    if isinstance(value, DesignSpectrum):
        return value
    if isinstance(value, str):
        return from_text(value)
    if not isinstance(value, Mapping) or "code" not in value:
        raise InputError('expected a design spectrum, or a table with a code, as in code = "road_bridge"')
    settings: dict[str, Any] = {
        key: to_si(item, "m/s2") if key in ("ag", "acceleration") else item for key, item in value.items()
    }
    return from_settings(settings.pop("code"), settings)


def _spectrum(value: object) -> object:
    """Settings are kept as they are, so that a sweep can vary them."""
    if value is not None:
        resolved_spectrum(value)
    return dict(value) if isinstance(value, Mapping) else value


Rule = Annotated[InstanceOf[Hysteresis], BeforeValidator(_rule)]
SpectrumSetting = Annotated[Any, AfterValidator(_spectrum)]
