"""Design spectra, design seismic coefficients, and motions that fit a spectrum."""

from .codes import aashto, building_law, eurocode8
from .coefficients import Member, SeismicCoefficients, caisson_rocking_period, seismic_coefficients
from .dynamic import DynamicCoefficients, MeanSpectra, dynamic_coefficients, mean_spectra
from .envelope import Envelope, takada
from .matching import Match, match
from .named import from_text
from .road import Layer, ground_period, ground_type, road_bridge
from .scaling import Scaling, scale
from .simulation import simulate
from .spectrum import DesignSpectrum
from .tabulated import read_table, table

__all__ = [
    "DesignSpectrum",
    "DynamicCoefficients",
    "Envelope",
    "Layer",
    "Match",
    "MeanSpectra",
    "Member",
    "Scaling",
    "SeismicCoefficients",
    "aashto",
    "building_law",
    "caisson_rocking_period",
    "dynamic_coefficients",
    "eurocode8",
    "from_text",
    "ground_period",
    "ground_type",
    "match",
    "mean_spectra",
    "read_table",
    "road_bridge",
    "scale",
    "seismic_coefficients",
    "simulate",
    "table",
    "takada",
]
