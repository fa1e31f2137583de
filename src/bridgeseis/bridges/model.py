"""What every description of a bridge shares: checked, immutable fields, and a way to be swept."""

import dataclasses
import functools
import math
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Annotated, Any, ClassVar, NamedTuple, Self, TypeVar, dataclass_transform

import numpy as np
import pydantic
from pydantic import AfterValidator, BeforeValidator, ConfigDict, InstanceOf, ValidationError

from ..design import DesignSpectrum, simulate
from ..design.motions.fitted_range import PERIOD_RANGE
from ..design.spectra_by_name import from_settings, from_text
from ..errors import InputError, SolverError, collected_warnings, suggestion
from ..hysteresis import RULES, Hysteresis
from ..records import Record, Suite
from ..results import Result
from ..structures.modal_response import Excitation, gathered
from ..structures.support_motions import Motion
from ..support.threads import Progress, run_tasks
from .quantities import to_si

Part = TypeVar("Part")


def explained(error: ValidationError) -> InputError:
    """The first fault, after the path of its key."""
    fault = error.errors()[0]
    place = "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in fault["loc"]).lstrip(".")
    cause = fault["msg"].removeprefix("Value error, ")
    if fault["type"] != "value_error":
        cause = (
            "is missing"
            if "missing" in fault["type"]
            else f"{cause.replace('Input should', 'must')}, not {fault['input']!r:.60}"
        )
    return InputError(f"{place}: {cause}" if place else cause)


def build(kind: Callable[..., Part], settings: object) -> Part:
    """A part from a table of a file, or the part itself. A fault is named by the path of its key."""
    if isinstance(kind, type) and isinstance(settings, kind):
        return settings  # type: ignore[return-value]
    if not isinstance(settings, Mapping):
        raise InputError(f"expected a table of settings or a {getattr(kind, '__name__', 'part')}, got {settings!r:.60}")
    fields = {field.name: field for field in dataclasses.fields(getattr(kind, "func", kind))}  # type: ignore[arg-type]
    for key in settings:
        if key not in fields:
            raise InputError(f"{key}: unknown key; {suggestion(key, fields) if fields else 'none belongs here'}")
    return kind(**settings)


@dataclass_transform(frozen_default=True, field_specifiers=(dataclasses.field,))
def described(kind: type[Part]) -> type[Part]:
    """Make a frozen dataclass whose fields are checked, with InputError for a bad one."""
    checked: Any = pydantic.dataclasses.dataclass(kind, frozen=True, config=ConfigDict(extra="forbid"))
    initialise, names = checked.__init__, [field.name for field in dataclasses.fields(checked)]
    positional = [field.name for field in dataclasses.fields(checked) if not field.kw_only]

    @functools.wraps(initialise)
    def __init__(self: Part, *values: Any, **settings: Any) -> None:
        if len(values) > len(positional) or settings.keys() & positional[: len(values)]:
            raise InputError(f"{kind.__name__} takes {', '.join(positional) or 'nothing'} by position, each once")
        for key in settings.keys() - names:
            raise InputError(f"{key}: unknown key; {suggestion(key, names)}")
        try:
            initialise(self, **dict(zip(positional, values, strict=False)), **settings)
        except ValidationError as error:
            raise _joined(explained(error)) from None

    checked.__init__ = __init__
    return checked  # type: ignore[no-any-return]


def _joined(error: InputError) -> InputError:
    """ "piers[0]: mass: is missing" becomes "piers[0].mass: is missing"."""
    return InputError(re.sub(r"^([\w.\[\]]+): (?=[\w.\[\]]+: )(\[)?", lambda m: m[1] + (m[2] or "."), str(error)))


def part(kind: type) -> BeforeValidator:
    """For a field that holds a part, which a file gives as a table."""
    return BeforeValidator(functools.partial(build, kind))


def one_of(kinds: Mapping[str, Callable[..., Part]], key: str, value: object) -> Part:
    """A part from its name, or from a table that has the name under a key."""
    settings = dict(value) if isinstance(value, Mapping) else {key: value}
    name = settings.pop(key, None)
    if not isinstance(name, str) or name not in kinds:
        raise InputError(
            f"{key}: {'is missing' if name is None else f'unknown value {name!r:.60}'}; {suggestion(name, kinds)}"
        )
    return build(kinds[name], settings)


def as_tuple(value: object) -> object:
    """One number or text is a list of one."""
    return (
        tuple(value.tolist())
        if isinstance(value, np.ndarray)
        else (value,)
        if isinstance(value, str | float | int)
        else value
    )


def rule_settings(settings: Mapping[str, Any]) -> dict[str, Any]:
    """A hysteresis rule's settings, with its numbers as numbers."""
    return {key: to_si(item, "") if key in ("post_yield", "unloading") else item for key, item in settings.items()}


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


class Attempt(NamedTuple):
    """One case of a sweep."""

    result: Result | None
    error: str = ""
    warnings: tuple[str, ...] = ()


def attempt(analysis: Callable[[], Result]) -> Attempt:
    with collected_warnings() as messages:
        try:
            return Attempt(analysis(), "", tuple(messages))
        except (InputError, SolverError) as error:
            return Attempt(None, str(error), tuple(messages))


def uniform(motions: Sequence[Motion] | None) -> Suite | None:
    """For the models that take one motion at all their supports."""
    return None if motions is None else Suite(motions)  # type: ignore[arg-type]


class Simulation(NamedTuple):
    """All that decides a model's artificial motion, but the seed."""

    spectrum: DesignSpectrum
    period_range: tuple[float, float]
    damping: float

    def motion(self, seed: int = 0) -> Record:
        shortest, longest = self.period_range
        dt = 0.01 if shortest >= PERIOD_RANGE[0] else 0.005
        duration = 6.0 * longest
        return simulate(
            self.spectrum, seed=seed, duration=duration, dt=dt, period_range=self.period_range, damping=self.damping
        )


class Model:
    """A bridge that a model file can describe and a sweep can vary."""

    #: Its `type` in a file.
    TYPE: ClassVar[str]
    #: What a sweep can compute; the first is the default.
    ANALYSES: ClassVar[tuple[str, ...]]
    #: Whether its analyses need a motion, which a sweep without records then simulates for each case.
    NEEDS_MOTION: ClassVar[bool] = False
    #: For some analyses, the paths of fields that they do not use.
    UNUSED: ClassVar[Mapping[str, tuple[str, ...]]] = {}

    def replace(self, **changes: Any) -> Self:
        """A copy with other values in some fields."""
        fields = [field.name for field in dataclasses.fields(self)]  # type: ignore[arg-type]
        for key in changes.keys() - fields:
            raise InputError(f"{key}: unknown key; {suggestion(key, fields)}")
        return dataclasses.replace(self, **changes)  # type: ignore[type-var]

    def design_spectrum(self) -> DesignSpectrum:
        """The one that its `spectrum` describes."""
        setting = getattr(self, "spectrum", None)
        if setting is None:
            raise InputError(
                "the model has no spectrum; give records or a design spectrum, or add [spectrum] to its file"
            )
        return resolved_spectrum(setting)

    def _overruled(self) -> dict[str, str]:
        """Paths of fields that count for nothing as this model stands, each with the path of the cause."""
        return {}

    def _main_periods(self) -> tuple[float, float]:
        """The shortest and the longest period that a motion must hold."""
        raise NotImplementedError

    def _simulation(self) -> Simulation:
        """What decides its simulated motion."""
        shortest, longest = self._main_periods()
        # In round numbers, so that models that differ little get the same motion.
        first = min(PERIOD_RANGE[0], max(0.01 * math.floor(80.0 * shortest), 0.04))
        last = max(PERIOD_RANGE[1], 2.5 * math.ceil(1.2 * longest / 2.5))
        return Simulation(self.design_spectrum(), (first, last), self._matched_damping())

    def _matched_damping(self) -> float:
        return float(getattr(self, "damping", 0.05))

    def simulated_motion(self, seed: int = 0) -> Record:
        """An artificial motion for the model's `spectrum`, matched from 0.1 to 5 s or as its periods need."""
        return self._simulation().motion(seed)

    def _excitation(self, given: Excitation | None, dt: float | None = None, unit: str | None = None) -> Excitation:
        """What was given, in a form that can be used twice, or else the model's own spectrum."""
        return gathered(self.design_spectrum() if given is None else given, dt, unit)

    def _summary(self, analysis: str, motions: Sequence[Motion] | None) -> Result:
        """One case's result, on one thread. With motions, its first axis is theirs."""
        raise NotImplementedError

    @classmethod
    def _summaries(
        cls,
        cases: Sequence[Self],
        analysis: str,
        motions: Sequence[Motion] | None,
        workers: int | None,
        progress: Progress | None,
        substeps: int | None,
    ) -> list[Attempt]:
        attempts: dict[int, Attempt] = {}

        def compute(k: int) -> None:
            attempts[k] = attempt(lambda: cases[k]._summary(analysis, motions))

        run_tasks(compute, range(len(cases)), workers, progress)
        return [attempts[k] for k in range(len(cases))]
