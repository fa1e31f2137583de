"""The values that a sweep gave a field, as its result shows them: numbers in SI, or else text."""

import numbers
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..describing.quantities import to_si
from ..errors import InputError

#: For a setting that is no model's own field, such as a rule's or a spectrum's.
_USUAL_UNITS = ("", "m/s2", "s", "m")


def labels_of(values: Sequence[Any]) -> NDArray[Any]:
    """Numbers if all are, or else each one's name or text."""
    if all(isinstance(value, numbers.Real) for value in values):
        return np.array(values)
    return np.array([getattr(value, "name", "") or str(value) for value in values], dtype=object)


def labels_in_si(values: Sequence[Any], unit: str | None) -> tuple[NDArray[Any], str]:
    """As `labels_of`, but quantities such as "5 cm" become numbers. With their unit, which is the field's if known."""
    if any(isinstance(value, str) for value in values):
        for candidate in _USUAL_UNITS if unit is None else (unit,):
            try:
                return np.array([to_si(value, candidate) for value in values]), candidate
            except InputError:
                continue
    return labels_of(values), unit or ""
