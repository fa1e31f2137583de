"""Response spectra and the time histories behind them."""

from .elastic import ElasticHistory, ResponseSpectrum, response_history, response_spectrum

__all__ = ["ElasticHistory", "ResponseSpectrum", "response_history", "response_spectrum"]
