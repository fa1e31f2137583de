"""Design spectra by name, as the command line and model files give them."""

import contextlib
import inspect
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from ..arguments import choice
from ..containers import outer_file
from ..errors import InputError, suggestion
from ..files import located
from .codes import aashto, building_law, eurocode8
from .envelope import takada
from .road import road_bridge
from .spectrum import DesignSpectrum
from .tabulated import read_table

SPECTRA: dict[str, Callable[..., DesignSpectrum]] = {
    "road_bridge": road_bridge,
    "building_law": building_law,
    "eurocode8": eurocode8,
    "aashto": aashto,
    "takada": takada,
    "table": read_table,
}


def from_settings(code: str, settings: Mapping[str, Any]) -> DesignSpectrum:
    make = SPECTRA[choice(code, "design spectrum", SPECTRA)]
    parameters = inspect.signature(make).parameters
    for key in settings:
        if key not in parameters:
            raise InputError(f"{code}: unknown setting {key!r}; {suggestion(key, parameters)}")
    missing = [
        key for key, parameter in parameters.items() if parameter.default is parameter.empty and key not in settings
    ]
    if missing:
        raise InputError(f"{code}: needs {' and '.join(missing)}")
    return make(**settings)


def from_text(text: str) -> DesignSpectrum:
    """A spectrum from a table's path, or from words such as "road_bridge:motion=L2-I,ground=III"."""
    if Path(located(outer_file(text))).is_file():
        return read_table(text)
    code, _, rest = text.partition(":")
    if code.replace("-", "_") not in SPECTRA:
        raise InputError(f"{text!r} is neither a file nor a design spectrum; {suggestion(code, SPECTRA)}")
    settings: dict[str, Any] = {}
    for item in filter(None, rest.split(",")):
        key, equals, value = (part.strip() for part in item.partition("="))
        if not equals or key in settings:
            raise InputError(f"{code}: expected each setting once, as key=value, got {item!r}")
        settings[key] = value
        with contextlib.suppress(ValueError):
            if key != "path":
                settings[key] = int(value) if value.isdigit() else float(value)
    return from_settings(code.replace("-", "_"), settings)
