"""Natural modes of linear models with lumped masses."""

from typing import Self

import numpy as np

from ..arguments import Array, number, whole_number
from ..errors import InputError
from ..results import Axis, Quantity, Result


class Modes(Result):
    """Axis (mode), numbered from 1, longest period first. Mass fractions are of all the mass that is free to move."""

    period = Quantity("s", "period")
    frequency = Quantity("Hz", "frequency")
    participation = Quantity("", "participation factor")
    effective_mass = Quantity("kg", "effective mass")
    mass_fraction = Quantity("", "fraction of the mass")
    cumulative_fraction = Quantity("", "cumulative fraction of the mass")

    @property
    def periods(self) -> Array:
        return self.period

    @property
    def frequencies(self) -> Array:
        """In Hz."""
        return self.frequency

    @property
    def shapes(self) -> Array:
        """Axes (degree of freedom, mode). The largest translation of each is 1."""
        return np.asarray(self._extras["shapes"][:, self.coords["mode"] - 1])

    def first(self, count: int | None = None, mass_fraction: float | None = None) -> Self:
        """The first `count` modes, or enough for a fraction of the mass; with both, whichever are more."""
        if count is None and mass_fraction is None:
            return self
        wanted = 1 if count is None else whole_number(count, "count of modes")
        if wanted > self.period.size:
            raise InputError(f"count of modes: the model has {self.period.size}, not {wanted}")
        if mass_fraction is not None:
            fraction = number(mass_fraction, "mass_fraction", above=0.0, most=1.0)
            wanted = max(wanted, 1 + int(np.searchsorted(self.cumulative_fraction, fraction - 1e-9)))
        return self.isel(mode=slice(wanted))


def modes_from(squares: Array, shapes: Array, masses: Array, influence: Array) -> Modes:
    """From rising ω² and their shapes. `influence` is 1 where a degree of freedom lies along the ground's motion."""
    shapes = shapes / np.take_along_axis(shapes, np.abs(shapes * (masses > 0)[:, None]).argmax(axis=0)[None], axis=0)
    shapes.flags.writeable = False
    driven, frequency = (masses * influence) @ shapes, np.sqrt(squares) / (2.0 * np.pi)
    participation = driven / (masses @ shapes**2)
    fraction = participation * driven / (masses @ influence)
    arrays = {
        "period": np.divide(1.0, frequency, out=np.full(frequency.size, np.inf), where=frequency > 0.0),
        "frequency": frequency,
        "participation": participation,
        "effective_mass": participation * driven,
        "mass_fraction": fraction,
        "cumulative_fraction": np.cumsum(fraction),
    }
    return Modes([Axis("mode", np.arange(1, squares.size + 1))], arrays, extras={"shapes": shapes})


def dense_modes(stiffness: Array, masses: Array) -> Modes:
    """Every mode of masses that all move along the ground's motion.

    A mass that nothing holds has an infinite period.
    """
    root = 1.0 / np.sqrt(masses)
    squares, vectors = np.linalg.eigh(root[:, None] * stiffness * root)
    squares[squares < 1e-15 * squares[-1]] = 0.0
    return modes_from(squares, root[:, None] * vectors, masses, np.ones(masses.size))
