"""Response spectra and the time histories behind them.

Start with `elastic`, the pattern for the rest: check the arguments, lay out a `grid` of oscillators, run a kernel on
threads, and label what it gives. `ductility` and `strength` share `yielding`.
"""

from bridgeseis_moved import keep_former_names

from .ductility import DuctilitySpectrum, ductility_spectrum, railway_damping
from .elastic import ElasticHistory, ResponseSpectrum, response_history, response_spectrum
from .flatfiles import Flatfile, flatfile
from .fourier import FourierSpectrum, fourier_spectrum
from .measures import IntensityMeasures, intensity_measures
from .rotated import RotDSpectrum, rotd_spectrum
from .strength import StrengthSpectrum, strength_spectrum
from .yielding_history import InelasticHistory, inelastic_history

__all__ = [
    "DuctilitySpectrum",
    "ElasticHistory",
    "Flatfile",
    "FourierSpectrum",
    "InelasticHistory",
    "IntensityMeasures",
    "ResponseSpectrum",
    "RotDSpectrum",
    "StrengthSpectrum",
    "ductility_spectrum",
    "flatfile",
    "fourier_spectrum",
    "inelastic_history",
    "intensity_measures",
    "railway_damping",
    "response_history",
    "response_spectrum",
    "rotd_spectrum",
    "strength_spectrum",
]

keep_former_names(globals())
