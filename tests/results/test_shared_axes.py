"""Plots that are drawn into the axes of another."""

import numpy as np
import pytest

import bridgeseis as bs
from bridgeseis import design
from tests.motions import quake

FLAT = design.table([0.05, 10], [3, 3])
SPECTRA = bs.response_spectrum(quake(), [0.1, 0.5, 2])


def axes_of(figure):
    return figure.axes[0]


@pytest.mark.parametrize(("unit", "title", "size"), [("gal", "gal", 0.01), ("g", "g", 9.80665), ("m/s2", "m/s²", 1)])
def test_a_later_plot_takes_the_unit_of_the_axes(unit, title, size):
    ax = axes_of(SPECTRA.plot(unit=unit))
    FLAT.plot(ax=ax)
    assert ax.lines[-1].get_ydata() == pytest.approx(3 / size)
    assert ax.get_ylabel() == f"Acceleration ({title})"

    ax = axes_of(FLAT.plot(unit=unit))
    SPECTRA.plot(ax=ax)
    assert ax.lines[-1].get_ydata() == pytest.approx(SPECTRA.sa / size)
    design.scale(quake(), FLAT).plot(ax=ax)
    assert ax.lines[-1].get_ydata() == pytest.approx(3 / size)
    assert ax.get_ylabel() == f"Acceleration ({title})"


@pytest.mark.parametrize(
    "result",
    [bs.fourier_spectrum(quake()), bs.rotd_spectrum(quake(1), quake(2), [0.1, 1], percentiles=50), SPECTRA],
    ids=repr,
)
def test_the_same_result_lies_on_itself(result):
    ax = axes_of(result.plot(unit="gal"))
    title = ax.get_ylabel()
    result.plot(ax=ax)
    assert np.array_equal(ax.lines[0].get_ydata(), ax.lines[1].get_ydata())
    assert ax.get_ylabel() == title


def test_a_tripartite_grid_keeps_the_unit():
    ax = axes_of(SPECTRA.plot(style="tripartite", unit="gal"))
    SPECTRA.plot(style="tripartite", ax=ax)
    assert {text.get_text().split()[1] for text in ax.texts} == {"cm", "gal"}


def test_the_title_names_both_quantities():
    ax = axes_of(SPECTRA.plot(quantity="sv", unit="gal"))
    SPECTRA.plot(quantity="psv", ax=ax)
    assert ax.get_ylabel() == "Relative velocity SV, pseudo-velocity PSV (cm/s)"


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (lambda **ax: SPECTRA.plot(quantity="sd", **ax), FLAT.plot),
        (lambda **ax: SPECTRA.plot(style="tripartite", **ax), FLAT.plot),
        (lambda **ax: SPECTRA.plot(quantity="sv", **ax), bs.fourier_spectrum(quake()).plot),
        (lambda **ax: SPECTRA.plot(unit="gal", **ax), lambda **ax: FLAT.plot(unit="g", **ax)),
    ],
)
def test_what_cannot_share_axes_is_refused_before_it_is_drawn(first, second):
    for one, other in ((first, second), (second, first)):
        ax = axes_of(one())
        before = len(ax.lines), ax.get_ylabel()
        with pytest.raises(bs.InputError, match="shows"):
            other(ax=ax)
        assert (len(ax.lines), ax.get_ylabel()) == before


def test_cleared_axes_start_afresh():
    ax = axes_of(SPECTRA.plot(quantity="sd", unit="gal"))
    ax.clear()
    FLAT.plot(ax=ax)
    assert ax.get_ylabel() == "Design acceleration (m/s²)"
