"""Response spectra and the time histories behind them."""

from .ductility import DuctilitySpectrum, ductility_spectrum, railway_damping
from .elastic import ElasticHistory, ResponseSpectrum, response_history, response_spectrum
from .fourier import FourierSpectrum, fourier_spectrum
from .measures import IntensityMeasures, intensity_measures
from .rotated import RotDSpectrum, rotd_spectrum
from .loops import InelasticHistory, inelastic_history
from .strength import StrengthSpectrum, strength_spectrum

__all__ = ["FourierSpectrum", "IntensityMeasures", "RotDSpectrum", "fourier_spectrum", "intensity_measures", "rotd_spectrum",
    "DuctilitySpectrum",
    "ElasticHistory",
    "InelasticHistory",
    "ResponseSpectrum",
    "StrengthSpectrum",
    "ductility_spectrum",
    "inelastic_history",
    "railway_damping",
    "response_history",
    "response_spectrum",
    "strength_spectrum",
]
