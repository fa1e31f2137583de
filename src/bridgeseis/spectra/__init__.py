"""Response spectra and the time histories behind them."""

from .ductility import DuctilitySpectrum, ductility_spectrum, railway_damping
from .elastic import ElasticHistory, ResponseSpectrum, response_history, response_spectrum
from .loops import InelasticHistory, inelastic_history
from .strength import StrengthSpectrum, strength_spectrum

__all__ = [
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
