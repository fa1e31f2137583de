"""The few strokes that the manual's sketches are made of. A key of a model file is written in blue."""

import numpy as np
from matplotlib.figure import Figure

KEY = {"family": "monospace", "color": "#0b5394", "fontsize": 10}
CONCRETE = {"facecolor": "0.85", "edgecolor": "0.3", "linewidth": 0.9}
DECK = {**CONCRETE, "facecolor": "#cfe0f0"}


def sheet(width, height, *shares):
    """A figure and its panels side by side, with no axes drawn."""
    figure = Figure(figsize=(width, height), layout="constrained")
    panels = figure.subplots(1, len(shares) or 1, width_ratios=shares or None, squeeze=False)[0]
    for ax in panels:
        ax.set_axis_off()
    return figure, *panels


def as_graph(ax, across, upward):
    ax.set_axis_on()
    ax.spines[["top", "right"]].set_visible(False)
    ax.set(xticks=[], yticks=[], xlabel=across, ylabel=upward)
    ax.minorticks_off()


def box(ax, left, right, bottom, top, style=CONCRETE):
    ax.fill([left, right, right, left], [bottom, bottom, top, top], **style)


def ground(ax, left, right, bottom, top):
    box(ax, left, right, bottom, top, {"facecolor": "none", "edgecolor": "0.55", "hatch": "////", "linewidth": 0.0})


def line(ax, *points, **style):
    ax.plot(*zip(*points, strict=True), **{"color": "0.2", "linewidth": 1.1, **style})


def spring(ax, start, end, width):
    (x, y), (dx, dy) = start, np.subtract(end, start)
    along, aside = np.linspace(0, 1, 10), width * np.array([0, 0, 1, -1, 1, -1, 1, -1, 0, 0]) / np.hypot(dx, dy)
    ax.plot(x + along * dx - aside * dy, y + along * dy + aside * dx, color="0.2", linewidth=1.1)


def dashpot(ax, left, right, y, width):
    first, piston, last = (left + share * (right - left) for share in (0.3, 0.5, 0.7))
    line(ax, (left, y), (first, y))
    line(ax, (last, y + width), (first, y + width), (first, y - width), (last, y - width))
    line(ax, (piston, y - 0.7 * width), (piston, y + 0.7 * width), (piston, y), (right, y))


def key(ax, text, x, y, to=None, ha="center", va="center"):
    """With `to`, a thin line points from it to that place."""
    pointer = {"arrowstyle": "-", "color": KEY["color"], "linewidth": 0.6} if to else None
    ax.annotate(text, to or (x, y), (x, y), ha=ha, va=va, arrowprops=pointer, annotation_clip=False, **KEY)


def words(ax, text, x, y, ha="center", va="center"):
    ax.text(x, y, text, ha=ha, va=va, fontsize=10, color="0.15")


def arrow(ax, start, end, heads="-|>", colour="#b2182b"):
    style = {"arrowstyle": heads, "color": colour, "linewidth": 1.0, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", end, start, arrowprops=style, annotation_clip=False)


def dimension(ax, text, start, end, side):
    """A length between two points, with its key "above", "below", "left" or "right" of it."""
    arrow(ax, start, end, "<->", KEY["color"])
    shift, ha, va = {
        "above": ((0, 3), "center", "bottom"),
        "below": ((0, -4), "center", "top"),
        "left": ((-5, 0), "right", "center"),
        "right": ((5, 0), "left", "center"),
    }[side]
    ax.annotate(text, np.mean([start, end], axis=0), shift, textcoords="offset points", ha=ha, va=va, **KEY)
