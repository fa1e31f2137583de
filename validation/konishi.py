"""Konishi, Takaoka et al., "Seismic calculation of suspension-bridge towers by spectral analysis"."""

import math

from scipy.optimize import brentq

import bridgeseis as bs

from .comparison import Row, Table

#: The cable's spring; the equation whose roots λ give ω = λ²; the first root's place; the buckling load.
TOPS = {
    "free": (0.0, lambda x: math.cos(x) + 1 / math.cosh(x), 0.5 * math.pi, math.pi**2 / 4),
    "held": (
        math.inf,
        lambda x: math.sin(x) - math.cos(x) * math.tanh(x),
        1.25 * math.pi,
        brentq(lambda x: math.sin(x) - x * math.cos(x), 4.0, 5.0) ** 2,
    ),
}


def tables():
    rows = []
    for top, (spring, equation, first, buckling) in TOPS.items():
        tower = bs.SuspensionTower(1.0, 1.0, 1.0, axial_force=0.0, cable_spring=spring)
        for mode, frequency in enumerate(tower.modes(3).frequencies):
            exact = brentq(equation, first + mode * math.pi - 0.7, first + mode * math.pi + 0.7) ** 2
            rows.append(Row(f"Top {top}, ω of mode {mode + 1}", exact, 2 * math.pi * frequency, 0.003))
        rows.append(Row(f"Top {top}, buckling load", buckling, tower.buckling_load, 0.001))
    note = "The paper prints no numerical result, so closed forms stand in. Height, EI and mass are 1, in 64 segments."
    yield Table("A uniform tower", note, rows, reference="Exact")
