"""Simply supported girders on yielding piers, along the bridge's axis (Murakawa, Ishii, Nishiyama and Nishimura)."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import BeforeValidator, Field

from bridgeseis_kernels.lumped.integrator import GAP, LINEAR

from ...errors import InputError, warn
from ...hysteresis import Clough
from ...results import Axis
from ...structures import Modes
from ...structures.lumped.model import LumpedHistory, one_motion, run_history
from ...structures.lumped.stepping import UNYIELDING, Network, plan
from ...structures.modes import dense_modes
from ...structures.support_motions import Motion, Motions, gather_motions
from ...support.threads import Progress
from ..model import Attempt, Model, Rule, SpectrumSetting, described, one_of, part
from ..quantities import Distance, Factor, Force, Fraction, Mass, Stiffness
from . import analyses as studies
from .analyses import PierResponse
from .required_ductility import RequiredDuctility

#: Yielding to a ductility of 4 about doubles a pier's period.
_LENGTHENING = 2.0


@described
class Pier:
    """A vibration unit: a pier or abutment, with the girder that is fixed to it.

    Args:
        mass: Of the pier's top and that girder.
        stiffness: Before yield.
        yield_force: Horizontal, at the top.
        hysteresis: If not the bridge's.
        design_ductility: What it was designed for. By default, what it reaches when shaken alone.
    """

    mass: Mass
    stiffness: Stiffness
    yield_force: Force
    _: KW_ONLY
    name: str = ""
    hysteresis: Rule | None = None
    design_ductility: Factor | None = None

    @property
    def period(self) -> float:
        return 2.0 * math.pi * math.sqrt(self.mass / self.stiffness)

    @property
    def yield_displacement(self) -> float:
        return self.yield_force / self.stiffness


@described
class Movable:
    """A bearing that slides freely."""


@described
class Fixed:
    """A bearing that is rigid and never fails."""


@described
class Stopper:
    """A bearing that slides by `gap` each way and then meets a spring. Yielding widens the gap for good."""

    gap: Distance
    stiffness: Stiffness
    yield_force: Force | None = None


Bearing = Movable | Fixed | Stopper
_BEARINGS: dict[str, Any] = {"movable": Movable, "fixed": Fixed, "stopper": Stopper}


def _bearings(value: Any) -> Bearing | tuple[Bearing, ...]:
    if not isinstance(value, list | tuple):
        return value if isinstance(value, Bearing) else one_of(_BEARINGS, "type", value)
    listed = []
    for k, item in enumerate(value):
        try:
            listed.append(item if isinstance(item, Bearing) else one_of(_BEARINGS, "type", item))
        except InputError as error:
            raise InputError(f"[{k}].{error}") from None
    return tuple(listed)


@described
class GirderBridge(Model):
    """Each span is fixed on the pier before it, and rests on the next through a bearing. Girders are rigid.

    Args:
        piers: In order along the bridge, abutments included.
        damping: Of each unit by itself, as a constant dashpot at its pier.
        bearings: One for all spans, or a list with one for each.
        hysteresis: The piers' rule.
        spectrum: A design spectrum, for `simulated_motion`.
    """

    TYPE: ClassVar[str] = "girder"
    ANALYSES: ClassVar[tuple[str, ...]] = ("response", "required_ductility", "compare")
    NEEDS_MOTION: ClassVar[bool] = True
    UNUSED: ClassVar[Mapping[str, tuple[str, ...]]] = {
        "response": ("piers.design_ductility",),
        "compare": ("piers.design_ductility", "bearings.yield_force"),
    }

    piers: Annotated[tuple[Annotated[Pier, part(Pier)], ...], Field(min_length=1)]
    damping: Fraction = 0.05
    bearings: Annotated[Any, BeforeValidator(_bearings)] = Movable()
    _: KW_ONLY
    hysteresis: Rule = Clough()
    spectrum: SpectrumSetting = None
    name: str = ""

    def __post_init__(self) -> None:
        if len(self.span_bearings) != len(self.piers) - 1:
            raise InputError(
                f"bearings: expected one, or one for each of the {len(self.piers) - 1} spans; got {len(self.bearings)}"
            )

    @property
    def span_bearings(self) -> tuple[Bearing, ...]:
        return self.bearings if isinstance(self.bearings, tuple) else (self.bearings,) * (len(self.piers) - 1)

    @property
    def pier_names(self) -> list[str]:
        """Their own, or A1, P1, P2, ..., A2."""
        usual = ["A1", *(f"P{k}" for k in range(1, len(self.piers) - 1)), "A2"]
        return [pier.name or name for pier, name in zip(self.piers, usual, strict=False)]

    @property
    def first_to_yield(self) -> list[Literal["bearing", "pier", "both"]]:
        """For each span, whether its bearing is weaker than the weaker of its two piers.

        A movable one has no strength.
        """
        found: list[Literal["bearing", "pier", "both"]] = []
        for bearing, *piers in zip(self.span_bearings, self.piers, self.piers[1:], strict=False):
            strength = 0.0 if isinstance(bearing, Movable) else getattr(bearing, "yield_force", None) or math.inf
            pier = min(pier.yield_force for pier in piers)
            found.append("both" if math.isclose(strength, pier) else "bearing" if strength < pier else "pier")
        return found

    @property
    def verdict(self) -> str:
        """The paper's advice: "unseating prevention" where bearings yield first, "strengthening" where piers do."""
        first = set(self.first_to_yield)
        measures = ["unseating prevention"] * bool(first - {"pier"}) + ["strengthening"] * (first != {"bearing"})
        return " and ".join(measures)

    def _dashpots(self) -> list[float]:
        return [2.0 * self.damping * math.sqrt(pier.stiffness * pier.mass) for pier in self.piers]

    def _bodies(self) -> list[int]:
        """For each pier, the number of the mass that it belongs to once fixed bearings have joined the units."""
        return list(itertools.accumulate((not isinstance(bearing, Fixed) for bearing in self.span_bearings), initial=0))

    def _network(self) -> Network:
        """The links are the piers, and then the bearings that are not fixed."""
        count, bodies = len(self.piers), self._bodies()
        rows = []
        for k, (pier, dashpot) in enumerate(zip(self.piers, self._dashpots(), strict=True)):
            kind, *rule = (pier.hysteresis or self.hysteresis)._parameters
            rows.append([k, count + bodies[k], kind, pier.stiffness, pier.yield_force, *rule, 0.0, dashpot])
        for k, bearing in enumerate(self.span_bearings):
            ends = count + bodies[k], count + bodies[k + 1]
            if isinstance(bearing, Stopper):
                rows.append([*ends, GAP, bearing.stiffness, bearing.yield_force or UNYIELDING, 0, 0, bearing.gap, 0])
            elif isinstance(bearing, Movable):
                rows.append([*ends, LINEAR, 0.0, UNYIELDING, 0, 0, 0, 0])
        table = np.array(rows, dtype=np.float64)
        masses = np.bincount(bodies, [pier.mass for pier in self.piers]).astype(np.float64)
        # Each body's own period, with the gaps open.
        own = 2.0 * np.pi * np.sqrt(masses / np.bincount(bodies, [pier.stiffness for pier in self.piers]))
        longest, extremes = max(pier.period for pier in self.piers), (min(own.tolist()), max(own.tolist()))
        return Network(count, masses, table[:, :3].astype(np.int64), table[:, 3:], longest, periods=extremes)

    def modes(self, count: int | None = None, *, mass_fraction: float | None = None) -> Modes:
        """At rest, with the gaps open. Units that fixed bearings join count as one mass."""
        network = self._network()
        return dense_modes(network.stiffness_at_rest(), network.masses).first(count, mass_fraction)

    def equivalent(self) -> Self:
        """The paper's model (vi): one oscillator with the sum of the masses, stiffnesses, strengths and dashpots."""
        mass, stiffness, force = np.sum([(pier.mass, pier.stiffness, pier.yield_force) for pier in self.piers], axis=0)
        rules = {pier.hysteresis or self.hysteresis for pier in self.piers}
        if len(rules) > 1:
            warn(f"the piers have different rules; the equivalent oscillator takes the bridge's, {self.hysteresis}")
        return self.replace(
            piers=[Pier(mass, stiffness, force, name="equivalent")],
            damping=sum(self._dashpots()) / (2.0 * math.sqrt(mass * stiffness)),
            bearings=Movable(),
            hysteresis=rules.pop() if len(rules) == 1 else self.hysteresis,
        )

    def variants(self) -> dict[str, Self]:
        """The paper's six models of this bridge.

        The three with stoppers keep the bridge's gaps and stopper stiffnesses, or take 5 cm and 1e9 N/m. As in the
        paper, a stopper has 10/3, 1/3 or the whole of the strength of its weaker pier.
        """

        def with_stoppers(ratio: float) -> Any:
            spans = zip(self.span_bearings, self.piers, self.piers[1:], strict=False)
            stoppers = [
                Stopper(
                    getattr(own, "gap", 0.05), getattr(own, "stiffness", 1e9), ratio * min(a.yield_force, b.yield_force)
                )
                for own, a, b in spans
            ]
            return self.replace(bearings=stoppers)

        return {
            "FM": self.replace(bearings=Movable()),
            "FF": self.replace(bearings=Fixed()),
            "FMs pier": with_stoppers(10.0 / 3.0),
            "FMs bearing": with_stoppers(1.0 / 3.0),
            "FMs both": with_stoppers(1.0),
            "equivalent": self.equivalent(),
        }

    def _overruled(self) -> dict[str, str]:
        own = {pier.hysteresis for pier in self.piers}
        return {"hysteresis": "piers.hysteresis"} if None not in own and len(own) == 1 else {}

    def _main_periods(self) -> tuple[float, float]:
        shortest, longest = self._network().periods
        return shortest, _LENGTHENING * longest

    def _matched_damping(self) -> float:
        return 0.05  # yielding adds to a pier's own, and codes match their waves at this

    def response(
        self,
        records: Motions,
        *,
        substeps: int | None = None,
        dt: float | None = None,
        unit: str | None = None,
        workers: int | None = None,
        progress: Progress | None = None,
    ) -> PierResponse:
        """Peaks by nonlinear integration, with axes (record, pier). `records` may hold SupportMotions."""
        return studies.run(studies.response(self), *gather_motions(records, dt, unit), substeps, workers, progress)

    def compare(
        self,
        records: Motions,
        *,
        substeps: int | None = None,
        dt: float | None = None,
        unit: str | None = None,
        workers: int | None = None,
        progress: Progress | None = None,
    ) -> PierResponse:
        """The response of each of the `variants`, with axes (record, model, pier)."""
        return studies.run(studies.compare(self), *gather_motions(records, dt, unit), substeps, workers, progress)

    def required_ductility(
        self,
        records: Motions,
        *,
        substeps: int | None = None,
        dt: float | None = None,
        unit: str | None = None,
        workers: int | None = None,
        progress: Progress | None = None,
    ) -> RequiredDuctility:
        """The ductility that each pier needs if the bearings hold, from the equivalent oscillator's displacement."""
        return studies.run(
            studies.required_ductility(self), *gather_motions(records, dt, unit), substeps, workers, progress
        )

    def history(
        self,
        record: Motion | ArrayLike,
        *,
        substeps: int | None = None,
        dt: float | None = None,
        unit: str | None = None,
    ) -> LumpedHistory:
        """At each sample of one motion. The links are the piers, and then the bearings that are not fixed."""
        motion, record_axis = one_motion(record, dt, unit)
        spans = zip(self.pier_names[1:], self.span_bearings, strict=True)
        names = self.pier_names + [f"bearing on {name}" for name, bearing in spans if not isinstance(bearing, Fixed)]
        return run_history(
            plan(self._network(), [motion], substeps)[0], record_axis, Axis("link", np.array(names, dtype=object))
        )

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
        assert motions is not None
        return studies.run_together(cases, getattr(studies, analysis), motions, substeps, workers, progress)
