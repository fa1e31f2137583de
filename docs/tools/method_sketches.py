"""A sketch of each method that has no bridge, labelled with its arguments and its results."""

import numpy as np
from scipy.stats import norm

import bridgeseis as bs

from .pen import DECK, arrow, as_graph, box, dashpot, dimension, ground, key, line, sheet, spring, words


def _motion():
    return bs.design.simulate(bs.design.eurocode8(2.0), seed=3, duration=20, period_range=(0.1, 2.0))


def oscillator():
    figure, ax, history, spectrum = sheet(10, 2.7, 1, 1.2, 1)
    ground(ax, -0.4, 0, -1, 1)
    box(ax, 3, 4.6, -0.8, 0.8, DECK)
    spring(ax, (0, 0.4), (3, 0.4), 0.2)
    dashpot(ax, 0, 3, -0.4, 0.2)
    key(ax, "period", 1.5, 1.0)
    key(ax, "damping", 1.5, -1.0)
    arrow(ax, (3.8, 1.1), (4.8, 1.1))
    words(ax, "u", 4.3, 1.35)
    arrow(ax, (-0.4, -1.5), (1.0, -1.5), "<|-|>")
    key(ax, "record.acc", 1.2, -1.5, ha="left")
    ax.set(xlim=(-0.6, 5), ylim=(-1.9, 1.7))
    found = bs.response_history(_motion(), 1.0)
    peak = np.abs(found.displacement).argmax()
    history.plot(found.time, found.displacement * np.sign(found.displacement[peak]), linewidth=0.9)
    history.plot(found.time[peak], abs(found.displacement[peak]), "o", color="C3")
    key(history, "sd", found.time[peak] + 1.0, abs(found.displacement[peak]), ha="left")
    as_graph(history, "Time", "u")
    periods = np.linspace(0, 2, 150)
    spectrum.plot(periods, bs.response_spectrum(_motion(), periods).sd)
    spectrum.plot(1.0, abs(found.displacement[peak]), "o", color="C3")
    as_graph(spectrum, "Period", "sd")
    return figure


def rules():
    figure, ax, *loops = sheet(11, 2.9, 1.7, 1, 1, 1)
    line(ax, (0, 0), (1, 1), (3, 1.2), (1.4, 0), color="C0", linewidth=2)
    line(ax, (0, 0), (0.12, 0.35), (1, 1), color="C0", linestyle="--")
    key(ax, "crack", 0.15, 0.75, to=(0.12, 0.37), ha="left")
    key(ax, "yield_coefficient", 0.1, 1.3, to=(1, 1.02), ha="left")
    key(ax, "post_yield", 2.7, 1.42, to=(2.2, 1.13))
    key(ax, "unloading", 2.75, 0.35, to=(2.1, 0.52))
    as_graph(ax, "Displacement", "Force / weight")
    ax.set(xlim=(0, 3.4), ylim=(0, 1.55))
    corners = [0, 3, -3, 1.5, -1.2, 4.5, -4.5, 0]
    path = np.interp(np.linspace(0, len(corners) - 1, 1401), range(len(corners)), corners)
    for panel, rule in zip(loops, (bs.Bilinear(), bs.Clough(), bs.Takeda()), strict=True):
        panel.plot(path, rule.forces(path), linewidth=1.1)
        panel.axhline(0, color="0.8", linewidth=0.7, zorder=0)
        panel.axvline(0, color="0.8", linewidth=0.7, zorder=0)
        key(panel, f"{type(rule).__name__}()", 0, 1.45)
        panel.set_ylim(-1.4, 1.6)
    return figure


def measures():
    figure, ax, growth = sheet(10, 2.7, 1, 1)
    record = _motion()
    peak, squares = np.abs(record.acc).argmax(), np.cumsum(record.acc**2) / np.sum(record.acc**2)
    ax.plot(record.time, record.acc * np.sign(record.acc[peak]), linewidth=0.5)
    ax.plot(record.time[peak], record.pga, "o", color="C3")
    key(ax, "pga", record.time[peak] + 0.6, record.pga, ha="left")
    as_graph(ax, "Time", "Acceleration a")
    growth.plot(record.time, squares)
    start, middle, end = record.time[np.searchsorted(squares, [0.05, 0.75, 0.95])]
    dimension(growth, "d5_75", (start, 0.75), (middle, 0.75), "above")
    dimension(growth, "d5_95", (start, 0.95), (end, 0.95), "above")
    line(growth, (start, 0.05), (start, 1), linewidth=0.5, linestyle=":")
    key(growth, "arias", record.duration, 0.93, ha="right")
    as_graph(growth, "Time", "Integral of a²")
    growth.set_ylim(0, 1.1)
    return figure


def fitting():
    figure, ax = sheet(8, 3.2)
    target, record = bs.design.road_bridge(motion="L1", ground="II"), _motion().scaled(0.2)
    periods, inside = np.geomspace(0.05, 5, 200), np.geomspace(0.2, 2, 60)
    own, factor = (
        bs.response_spectrum(record, periods).sa,
        bs.design.scale(record, target, period_range=(0.2, 2)).factor,
    )
    ax.fill_between(inside, 0.9 * target(inside), 1.1 * target(inside), color="C3", alpha=0.15, linewidth=0)
    ax.loglog(periods, target(periods), color="C3", linewidth=2)
    ax.loglog(periods, own, color="0.6", linewidth=0.9)
    ax.loglog(periods, factor * own, color="C0", linewidth=0.9)
    dimension(ax, "factor", (periods[110], own[110]), (periods[110], factor * own[110]), "left")
    dimension(ax, "period_range", (0.2, 0.25), (2, 0.25), "below")
    key(ax, "target", 3.8, 1.6, to=(3.2, 1.05))
    key(ax, "tolerance", 1.9, 3.6, to=(1.3, 2.7))
    as_graph(ax, "Period", "Spectral acceleration")
    ax.set_ylim(0.15, 6)
    return figure


def coefficients():
    figure, ax = sheet(8, 3.0)
    records = [bs.design.simulate(bs.design.eurocode8(2.0, ground), period_range=(0.1, 3.0)) for ground in "ABCD"]
    study = bs.design.mean_spectra(records, damping=[0.05], directions="horizontal")
    curves = study.curves.sel(group="III", damping=0.05)
    ax.loglog(curves.periods, study.coefficients.beta[:, 0].T, color="0.75", linewidth=0.7)
    ax.loglog(curves.periods, curves.beta, color="C0")
    ax.loglog(curves.periods, curves.envelope, color="C3", linewidth=2)
    ax.plot(1.6, study.design_curve().beta(1.6, 0.05), "ko")
    key(ax, "a member's period", 3.2, 2.2, to=(1.6, float(study.design_curve().beta(1.6, 0.05))))
    key(ax, "design_curve()", 0.25, 1.35 * curves.envelope[0])
    key(ax, "curves.beta: the mean", 0.5, 0.4, to=(curves.periods[50], curves.beta[50]))
    as_graph(ax, "Period", "β: response over peak acceleration")
    ax.set_ylim(0.1, 5)
    return figure


def incremental():
    figure, ax, curve = sheet(10, 3.0, 1, 1)
    levels, capacities = np.linspace(0, 3, 7), np.array([1.1, 1.4, 1.6, 1.9, 2.4])
    for capacity in capacities:
        ax.plot(demands := (levels / capacity) ** 1.5, levels, ".-", color="0.6", linewidth=0.8)
        ax.plot(1, np.interp(1, demands, levels), "o", color="C3")
    ax.axvline(1, color="C3", linewidth=1)
    key(ax, "limit", 1.05, 0.2, ha="left")
    key(ax, "capacities()", 1.9, 0.7, to=(1.03, 1.07))
    as_graph(ax, "Demand: quantity", "Intensity: measure")
    ax.set(xlim=(0, 2.6), ylim=(0, 3.1))
    x, median = np.linspace(0.4, 3.2, 100), np.exp(np.log(capacities).mean())
    curve.plot(x, norm.cdf(np.log(x / median) / np.log(capacities).std()))
    curve.plot(capacities, (np.arange(5) + 0.5) / 5, "o", color="C3")
    line(curve, (0.4, 0.5), (median, 0.5), (median, 0), linewidth=0.5, linestyle=":")
    key(curve, "median", median + 0.05, 0.06, ha="left")
    key(curve, "dispersion:\nits width", 2.7, 0.55, to=(2.0, 0.76))
    as_graph(curve, "Intensity", "Probability of reaching the limit")
    return figure


SKETCHES = [oscillator, rules, measures, fitting, coefficients, incremental]
