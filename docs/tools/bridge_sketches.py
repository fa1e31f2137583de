"""A sketch of each kind of model, labelled with its keys."""

import numpy as np

from .pen import CONCRETE, DECK, arrow, as_graph, box, dashpot, dimension, ground, key, line, sheet, spring, words


def girder():
    figure, ax, law = sheet(10, 3.2, 2.3, 1)
    for x in (0, 4, 8):
        box(ax, x - 0.15, x + 0.15, -2.5, 0)
        box(ax, x - 0.6, x + 0.6, -0.3, 0)
        ground(ax, x - 0.7, x + 0.7, -2.8, -2.5)
    for x in (0, 4):
        box(ax, x + 0.1, x + 3.9, 0.3, 0.8, DECK)
        ax.plot(x + 0.35, 0.15, "^", color="0.25", markersize=9)
        ax.plot(x + 3.65, 0.15, "s", color="C1", markersize=8)
    across, upward = [3.3, 4.8, 4.8, 7.95, 7.95, 4, 4, 3.3, 3.3], [-2.9, -2.9, 0.2, 0.2, 0.95, 0.95, 0.05, 0.05, -2.9]
    ax.plot(across, upward, ":", color="0.2", linewidth=1.1)  # round one vibration unit
    key(ax, "mass: the pier's top,\nwith the girder fixed on it", 6, 1.6)
    key(ax, "stiffness\nyield_force\nhysteresis", 6.2, -1.5, to=(4.15, -1.5))
    key(ax, "bearings", 2.0, -0.9, to=(3.6, 0.1))
    for k in range(3):
        key(ax, f"piers[{k}]", 4 * k, -3.3)
    ax.set(xlim=(-1, 9), ylim=(-3.6, 2.2))
    line(law, (-3, -1), (-1.6, -1), (-1, 0), (1, 0), (1.6, 1), (3, 1), color="C1", linewidth=2)
    dimension(law, "gap", (0, -0.12), (1, -0.12), "below")
    key(law, "stiffness", -0.3, 0.55, to=(1.3, 0.5))
    key(law, "yield_force", 2.1, 1.15)
    law.axvline(0, color="0.8", linewidth=0.8, zorder=0)
    as_graph(law, "Travel of a stopper", "Force")
    law.set_ylim(-1.4, 1.5)
    return figure


def viaduct():
    figure, ax = sheet(10, 4.6)
    for x, outward, name in ((0, -1, '"A1"'), (16, 1, '"A2"')):
        ax.fill(x + outward * np.array([-1, 0.5, 0.5, 1, 1, -1]), [0, 0, 1.2, 1.2, -1.4, -1.4], **CONCRETE)
        ground(ax, x + outward, x + 1.6 * outward, -1.4, 1.2)
        key(ax, name, x, -1.9)
    box(ax, 0, 16, 0.45, 1.2, DECK)
    key(ax, "decks: mass", 8, 0.8)
    ax.plot([0.5, 7, 15.5], [0.22] * 3, "s", color="C1", markersize=9)
    key(ax, 'devices: between = ["P1", "D1"]', 11.3, -0.35, to=(7.2, 0.22))
    key(ax, "gap", 0.9, 2.0, to=(-0.25, 1.1))
    box(ax, 6.65, 7.35, -4.6, 0)
    box(ax, 6, 8, -0.6, 0)
    box(ax, 5.4, 8.6, -5.6, -4.6)
    ax.plot(7, -4.2, "o", color="white", markeredgecolor="C3", markersize=9)
    ax.plot(7, -5.1, "k+", markersize=9)
    arrow(ax, (7, 2.6), (7, 1.25))
    key(ax, "axial_force", 7.2, 2.2, ha="left")
    key(ax, "mass", 9.3, -1.3, to=(7.8, -0.45))
    key(ax, "yield_force\nyield_displacement\nhysteresis", 11.2, -3.2, to=(7.2, -4.1))
    key(ax, "foundation: mass, inertia", 12.4, -4.9, to=(7.2, -5.1))
    dimension(ax, "height", (3.0, -5.1), (3.0, 0), "left")
    dimension(ax, "column_\nheight", (5.7, -4.6), (5.7, 0), "left")
    dimension(ax, "depth", (3.0, -6.5), (3.0, -5.1), "left")
    for y in (0, -5.1, -6.5):
        line(ax, (2.8, y), (6.8, y), linewidth=0.5, linestyle=":")
    line(ax, (7, -5.6), (7, -6.5), linewidth=2.5)
    spring(ax, (7, -6.5), (10, -6.5), 0.2)
    ground(ax, 10, 10.4, -7, -6)
    key(ax, "sway_stiffness", 10.6, -6.5, ha="left")
    turn = np.linspace(0, 5 * np.pi, 90)
    ax.plot(7 + 0.035 * turn * np.sin(turn), -6.5 + 0.035 * turn * np.cos(turn), color="0.2", linewidth=1.0)
    ground(ax, 6.4, 7.6, -7.4, -7.05)
    key(ax, "rocking_stiffness", 6.2, -7.3, ha="right")
    ax.set(xlim=(-1.8, 17.8), ylim=(-7.7, 2.8))
    return figure


def lumped():
    figure, ax = sheet(9, 2.5)
    ground(ax, -0.4, 0, -1, 1)
    key(ax, "bs.GROUND", -0.2, -1.35)
    for left, name in ((4, '"top"'), (10, '"deck"')):
        box(ax, left, left + 2, -0.8, 0.8, DECK)
        key(ax, name, left + 1, 0)
        arrow(ax, (left + 1, 1.1), (left + 2, 1.1))
    words(ax, "positive", 12.1, 1.1, ha="left")
    spring(ax, (0, 0.4), (4, 0.4), 0.2)
    dashpot(ax, 0, 4, -0.4, 0.2)
    key(ax, "stiffness, yield_force", 2, 1.05)
    key(ax, "dashpot", 2, -0.95)
    key(ax, 'Link(first="top", second="deck")', 8, -1.35)
    spring(ax, (6, 0), (8.8, 0), 0.2)
    line(ax, (8.8, -0.3), (8.8, 0.3))
    dimension(ax, "gap", (8.8, 0.45), (10, 0.45), "above")
    ax.set(xlim=(-1.2, 13.5), ylim=(-1.7, 1.5))
    return figure


def tower():
    figure, ax = sheet(10, 4.0)
    ax.fill([-0.35, 0.35, 0.2, -0.2], [0, 0, 6, 6], **CONCRETE)
    ground(ax, -1, 1, -0.3, 0)
    for span, far, sag in ((12, 6, 2.8), (-7, 1.5, 0.8)):
        share = np.linspace(0, 1, 50)
        ax.plot(span * share, 6 + (far - 6) * share - 4 * sag * share * (1 - share), color="0.2")
        line(ax, (0, 6), (span, far), linewidth=0.5, linestyle=":")
    ax.plot(0, 6, "o", color="0.3", markersize=9)
    ax.plot(np.zeros(5), np.arange(1, 6), "_", color="0.3")
    arrow(ax, (0, 7.4), (0, 6.2))
    key(ax, "axial_force", -0.2, 7.1, ha="right")
    key(ax, "top_mass", -2.2, 6.3, to=(-0.1, 6.05))
    key(ax, "bending_stiffness\nmass_per_length\nsegments", -3.0, 0.9, to=(-0.25, 2.4))
    key(ax, "cable_spring: modulus, area", 9.2, 2.3, to=(8.5, 3.7))
    dimension(ax, "height", (1.2, 0), (1.2, 6), "right")
    dimension(ax, "main_span.length", (0, 6.6), (12, 6.6), "above")
    dimension(ax, "main_span.sag", (6, 3.2), (6, 6), "right")
    dimension(ax, "side_span.drop", (-7, 1.5), (-7, 6), "right")
    ax.set(xlim=(-7.4, 12.4), ylim=(-0.5, 7.6))
    return figure


def _stayed(ax, half=False):
    """Side spans of 9 and a centre span of 20, with towers 7 high."""
    for x, outward in ((9, -1), (29, 1))[: 2 - half]:
        for k in range(1, 5):
            for foot in (x + outward * 2.25 * k, x - outward * 2.25 * k):
                line(ax, (x, 4.2 + 0.7 * k), (foot, 1.5), color="0.55", linewidth=0.7)
        box(ax, x - 0.2, x + 0.2, 0, 7)
        ground(ax, x - 1, x + 1, -0.3, 0)
        ax.plot(x + 9 * outward, 1.15, "o", color="white", markeredgecolor="0.2", markersize=6)
    box(ax, 0, 19 if half else 38, 1.35, 1.65, DECK)


def cable_stayed():
    figure, ax, section = sheet(11, 3.8, 3.6, 1)
    _stayed(ax)
    spring(ax, (-2.6, 1.5), (0, 1.5), 0.2)
    ground(ax, -3.1, -2.6, 0.9, 2.1)
    key(ax, "end_springs", -0.2, 3.6, to=(-1.3, 1.8))
    ax.plot(4.5, 1.15, "o", color="white", markeredgecolor="0.2", markersize=6)
    key(ax, "intermediate_\nsupports", 2.5, 0.0, to=(4.4, 1.0))
    dimension(ax, "side_span", (0, -1.1), (9, -1.1), "below")
    dimension(ax, "centre_span", (9, -1.1), (29, -1.1), "below")
    dimension(ax, "stays.spacing", (13.5, 0.95), (15.75, 0.95), "below")
    key(ax, "stays.per_fan = 4", 17.5, 4.7, to=(12.6, 3.6))
    dimension(ax, "anchorage_length", (27.6, 4.9), (27.6, 7), "left")
    dimension(ax, "deck_height", (30.6, 0), (30.6, 1.35), "right")
    dimension(ax, "height", (39.5, 0), (39.5, 7), "left")
    for left, right, y in ((27.3, 39.8, 7), (27.3, 29, 4.9), (30, 39.8, 0)):
        line(ax, (left, y), (right, y), linewidth=0.5, linestyle=":")
    ax.set(xlim=(-4, 40), ylim=(-2, 7.4))
    for y in (0, 2):
        line(section, (0, y), (3, y), linewidth=5, color="0.5", solid_capstyle="projecting")
    for x in (0, 1.5, 3):
        line(section, (x, 0), (x, 2), linewidth=3, color="0.5")
    dimension(section, "width", (0, -0.45), (3, -0.45), "below")
    dimension(section, "depth", (-0.45, 0), (-0.45, 2), "left")
    key(section, "flange_thickness", 1.5, 2.9, to=(0.8, 2.05))
    key(section, "web_thickness,\nwebs = 3", 1.4, -1.9)
    words(section, "A box section", 1.3, 3.8)
    section.set(xlim=(-2, 3.6), ylim=(-2.8, 4.4))
    return figure


def past_yield():
    figure, ax, law = sheet(10, 3.2, 2.4, 1)
    _stayed(ax, half=True)
    dashpot(ax, 9.2, 11.6, 0.8, 0.2)
    spring(ax, (11.6, 0.8), (13.6, 0.8), 0.15)
    line(ax, (13.6, 0.8), (13.6, 1.35))
    key(ax, "coefficient,\nexponent", 11.9, -0.9, to=(10.6, 0.55))
    key(ax, "stiffness", 16, 0.1, to=(12.8, 0.65))
    key(ax, 'dampers: at = "towers"', 14, -1.9)
    spring(ax, (-3.6, 1.5), (-1.3, 1.5), 0.15)
    line(ax, (-1.3, 1.2), (-1.3, 1.8))
    ground(ax, -4.1, -3.6, 0.9, 2.1)
    dimension(ax, "gap", (-1.3, 2.1), (0, 2.1), "above")
    key(ax, 'stoppers: at = "ends"', 0.5, -0.1)
    ax.set(xlim=(-4.4, 19), ylim=(-2.3, 7.3))
    speed = np.linspace(0, 1.5, 200)
    for exponent in (0.3, 1.0):
        law.plot(speed, speed**exponent)
        key(law, f"exponent = {exponent:g}", *((0.5, 1.08) if exponent < 1 else (1.05, 0.45)))
    line(law, (1, 0), (1, 1), (0, 1), linewidth=0.5, linestyle=":")
    as_graph(law, "Speed of a damper", "")
    law.set(xticks=[1], xticklabels=["1 m/s"], xlim=(0, 1.5), ylim=(0, 1.6))
    key(law, "coefficient", -0.03, 1, ha="right")
    return figure


def ultimate():
    figure, ax, law = sheet(10, 3.2, 1.9, 1)
    _stayed(ax, half=True)
    for x in np.linspace(0.5, 18.5, 13):
        arrow(ax, (x, 1.3), (x, 0.5))
    key(ax, "load_factor × dead load", 9.5, -1.0)
    line(ax, (19, 0), (19, 7), linestyle="-.", linewidth=0.8)
    key(ax, "half = true\nends here", 16.4, 6.2)
    ax.set(xlim=(-0.5, 19.5), ylim=(-1.5, 7.3))
    line(law, (0, 0), (1, 1), (4, 1.27), color="C0", linewidth=2)
    law.plot([4], [1.27], "x", color="C3", markersize=9)
    law.plot([0.5], [0.5], "o", color="0.2")
    key(law, "yield_stress / safety_factor,\nunder dead and live load", 0.75, 0.45, ha="left")
    key(law, "yield_stress", 0.9, 1.17)
    key(law, "post_yield", 2.7, 0.92, to=(2.4, 1.12))
    key(law, "breaking_stress", 3.2, 1.4)
    as_graph(law, "Strain of a stay", "Stress")
    law.set(xlim=(0, 4.4), ylim=(0, 1.55))
    return figure


SKETCHES = [girder, viaduct, lumped, tower, cable_stayed, past_yield, ultimate]
