"""File formats. Each is a module with `recognises` and `read`, and a line in FORMATS."""

from typing import Protocol

from . import at2, jma, knet, text
from .source import Channel, Source


class Format(Protocol):
    def recognises(self, source: Source) -> bool:
        """Whether the file's first lines are those of this format, however damaged the rest may be."""

    def read(self, source: Source) -> list[Channel]: ...


#: Tried in order; plain text takes whatever is left.
FORMATS: dict[str, Format] = {"at2": at2, "knet": knet, "jma": jma, "text": text}


def recognise(source: Source) -> str:
    return next(name for name, module in FORMATS.items() if module.recognises(source))
