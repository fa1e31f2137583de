"""The command `ida`."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from typer import Option

from ..errors import InputError, collected_warnings
from . import options
from .session import Session
from .tables import print_line, print_table

if TYPE_CHECKING:
    from ..studies import Fragility


@dataclass(frozen=True)
class Levels:
    intensities: Annotated[
        str | None,
        Option(
            help='With their unit, as in "0.1:2:20 g" (spaced logarithmically) or "25,50,75 cm/s". Default unit: SI.'
        ),
    ] = None
    measure: Annotated[
        Literal["pga", "pgv", "sa", "average_sa"], Option(help="Sa is the pseudo-acceleration at 5 % damping.")
    ] = "pga"
    period: Annotated[float | None, Option(help="Of Sa, in seconds. Default: the model's main period.")] = None
    period_range: Annotated[str | None, Option(help="Of average_sa. Default: 0.2 to 3 times the period.")] = None

    def arguments(self) -> dict[str, Any]:
        from ..describing.quantities import in_si

        given = dict(vars(self))
        if self.period_range is not None:
            given["period_range"] = tuple(options.parse_numbers(self.period_range.replace(":", ","), "--period-range"))
        if self.intensities is not None:
            numbers, unit = options.numbers_and_unit(self.intensities) or (self.intensities, "")
            size = in_si(f"1 {unit}", "m/s" if self.measure == "pgv" else "m/s2", "--intensities")
            given["intensities"] = [size * value for value in options.parse_numbers(numbers, "--intensities")]
        return given


@dataclass(frozen=True)
class Fit:
    quantity: Annotated[
        str | None, Option(help="The demand. Default: a viaduct's limit_ratio, or else ductility or displacement.")
    ] = None
    limit: Annotated[
        list[str] | None,
        Option(metavar="[NAME=]VALUE", help='A limit state, as in 4, "severe=30 cm" or collapse; may be repeated.'),
    ] = None
    part: Annotated[
        list[str] | None, Option(help="A part, or a kind such as pier; may be repeated. Default: the worst of all.")
    ] = None
    method: Annotated[
        Literal["capacities", "stripes", "cloud"],
        Option(help="What is fitted. A cloud without --intensities takes the records as they are."),
    ] = "capacities"
    hazard: Annotated[
        Path | None, Option(help="Table of the hazard curve, with titles such as 'PGA (g)' and 'annual rate'.")
    ] = None
    fragility_output: Annotated[Path | None, Option(help="Table of the fitted curves.")] = None
    fragility_plot: Annotated[Path | None, Option(help="Image of the fitted curves.")] = None

    def states(self) -> dict[str, str]:
        pairs = [re.split("[=＝]", text, maxsplit=1) for text in self.limit or []]
        states = {_state_name(*pair): pair[-1].strip() for pair in pairs}
        if len(states) < len(pairs):
            raise InputError("--limit: two have the same name")
        return states


def _state_name(first: str, value: str | None = None) -> str:
    return f"limit {first.strip()}" if value is None and first.strip() != "collapse" else first.strip()


def _with_annual_rate(fragility: "Fragility", hazard: Path) -> "Fragility":
    from ..results import Quantity

    arrays = {name: fragility[name] for name in fragility.units} | {"rate_per_year": fragility.annual_rate(hazard)}
    quantities = {**fragility.quantities, "rate_per_year": Quantity("", "annual rate of exceedance")}
    return type(fragility)(fragility.axes, arrays, fragility.options, quantities, fragility.extras)


def _fitted(session: Session, curves: Any, fit: Fit) -> "Fragility | None":
    """Of the limit states that can be fitted. The others count as failures."""
    settings = {"part": fit.part} | ({"method": fit.method} if "intensity" in curves.dims else {})
    states: dict[str, Any] = fit.states() or {"allowable limits": 1.0}
    for name, value in list(states.items()):
        try:
            with collected_warnings():
                curves.fragility(fit.quantity, {name: value}, **settings)
        except InputError as error:
            session.fail(error)
            del states[name]
    return curves.fragility(fit.quantity, states, **settings) if states else None


def _print_fragility(fragility: "Fragility", unit: str) -> None:
    from ..units import shown_unit

    shown, size = shown_unit(fragility.units["median"], unit)
    confidence = f"{100 * fragility.options['confidence']:g} %"
    columns = {
        "limit state": fragility.coords["state"],
        f"median {fragility.options['intensity']} ({shown})": fragility.median / size,
        f"{confidence} from": fragility.median_lower / size,
        "to": fragility.median_upper / size,
        "dispersion": fragility.dispersion,
    }
    if "rate_per_year" in fragility.units:
        rates = fragility["rate_per_year"]
        columns |= {"annual rate": rates, "return period (years)": 1.0 / rates.clip(1e-300)}
    title = f"{fragility.options['demand']}. {fragility.options['basis']}."
    print_table(list(columns), zip(*(values.tolist() for values in columns.values()), strict=True), title)


def _print_fractiles(curves: Any, fit: Fit, unit: str) -> None:
    from ..units import shown_unit

    found = curves.fractiles(fit.quantity, part=fit.part)
    (shown, size), (demand_unit, demand_size) = (
        shown_unit(si, unit) for si in (curves.options["intensity_unit"], found.units["demand"])
    )
    rows = [
        [intensity / size, *("collapse" if value == float("inf") else value / demand_size for value in values)]
        for intensity, values in zip(found.coords["intensity"].tolist(), found["demand"].T.tolist(), strict=True)
    ]
    title = found.quantities["demand"].meaning + f" ({demand_unit})" * bool(demand_unit)
    print_table(
        [f"{curves.options['intensity']} ({shown})", "16 %", "50 %", "84 %"], rows, title[0].upper() + title[1:]
    )


def ida(
    session: Session,
    model: options.ModelFile,
    records: options.ModelRecords,
    levels: Levels,
    fit: Fit,
    bulk: options.Bulk,
    reading: options.Reading,
    plot: options.Plot = None,
    substeps: options.Substeps = None,
) -> None:
    """Incremental dynamic analysis and fragility curves. Prints the fractiles and the fits; --output has every run."""
    from ..batch.memory_jobs import incremental_job
    from ..bridges.model import Model
    from ..studies.hazard import checked_hazard
    from ..studies.incremental import plan_incremental

    bridge, arguments = session.load(model, Model), levels.arguments()
    if not records.paths or (levels.intensities is None and fit.method != "cloud"):
        raise InputError('give --records and --intensities, as in --intensities "0.1:2:20 g"')
    has_limits = bool(fit.limit or (bridge.limits() and fit.quantity in (None, "limit_ratio")))
    if not has_limits and (fit.hazard or fit.fragility_output or fit.fragility_plot):
        raise InputError("a fragility needs a limit state; give --limit")
    session.inputs += [str(fit.hazard)] if fit.hazard else []
    session.will_write(bulk.output, plot)
    session.will_write(fit.fragility_output, fit.fragility_plot)
    motions = session.read_horizontal(records.paths, reading, moving=True)
    plan = plan_incremental(bridge, motions, substeps=substeps, **arguments)
    if fit.hazard is not None:
        checked_hazard(fit.hazard, None, plan.measure.unit, plan.measure.title)
    plan.trial().check_request(fit.quantity, fit.states() or None, fit.part)

    curves = session.gather(incremental_job(plan), bulk)
    print_line(f"{getattr(bridge, 'name', '') or model.name}; {curves.shape[0]} records")
    if levels.intensities is not None:
        _print_fractiles(curves, fit, bulk.output_unit)
    if plot is not None:
        curves.plot(plot, quantity=fit.quantity, limit=fit.states() or None, part=fit.part, unit=bulk.output_unit)
    if has_limits and (fragility := _fitted(session, curves, fit)) is not None:
        fragility = _with_annual_rate(fragility, fit.hazard) if fit.hazard else fragility
        _print_fragility(fragility, bulk.output_unit)
        if fit.fragility_output is not None:
            session.write(fragility, fit.fragility_output, bulk.output_unit)
        if fit.fragility_plot is not None:
            fragility.plot(fit.fragility_plot, unit=bulk.output_unit)
