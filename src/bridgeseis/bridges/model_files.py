"""Model files: TOML with `format = 1`, a `type`, and the fields of that type's class."""

import os
import re
import tomllib
from pathlib import Path
from typing import Any

from ..describing.checked_fields import one_of
from ..describing.quantities import FILE
from ..errors import InputError
from ..support.files import PathLike, decode, plain_forms, read_bytes
from .cable_stayed.bridge import CableStayedBridge
from .girder.bridge import GirderBridge
from .model import Model
from .oscillator import Oscillator
from .tower.bridge import SuspensionTower
from .viaduct.bridge import Viaduct

FORMAT = 1
MODELS: dict[str, type[Model]] = {
    kind.TYPE: kind for kind in (GirderBridge, Viaduct, SuspensionTower, CableStayedBridge, Oscillator)
}
_STRING_OR_REST = re.compile(r"""("(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#.*)|[^"'#]+""")


def _parsed(text: str) -> dict[str, Any]:
    """Outside strings and comments, full-width characters and curly quotes are taken for their ASCII forms."""
    text = re.sub("\r+\n?", "\n", text.replace("\ufeff", "")).rstrip("\x1a")
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        quotes = str.maketrans("“”‘’", "\"\"''")
        return tomllib.loads(_STRING_OR_REST.sub(lambda m: m[1] or plain_forms(m[0]).translate(quotes), text))


def load_model(path: PathLike) -> Any:
    """Read a model file.

    Args:
        path: A TOML file with `format = 1` and a `type`.

    Returns:
        The `GirderBridge`, `Viaduct`, `SuspensionTower`, `CableStayedBridge` or `Oscillator` that it describes.
    """
    name = os.fspath(path)
    try:
        settings = _parsed(decode(read_bytes(path), name))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(
            f'{name}: is not valid TOML: {error}; a number with a unit needs quotes, as in "400 t"'
        ) from None
    version = settings.pop("format", None)
    if type(version) is not int or version != FORMAT:
        cause = "is missing" if version is None else f"{version!r} is not known to this version of bridgeseis"
        raise InputError(f"{name}: format: {cause}; the file should start with format = {FORMAT}")
    spectrum = settings.get("spectrum")
    if isinstance(spectrum, dict) and isinstance(spectrum.get("path"), str):
        spectrum["path"] = str(Path(name).absolute().parent / spectrum["path"])
    token = FILE.set(name)
    try:
        return one_of(MODELS, "type", settings)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    finally:
        FILE.reset(token)
