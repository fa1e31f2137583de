"""Design waves that stop short of a long bridge's period, and do not say so.

A wave that this library matched knows its range. One from elsewhere does not, but it gives itself away by
following the model's design spectrum more closely than any real record does.
"""

from collections.abc import Sequence

import numpy as np

from ..design.motions.fitted_range import PERIOD_RANGE
from ..errors import InputError, collected_warnings, warn
from ..records import Record
from ..spectra import response_spectrum
from .model import BridgeDescription

#: Any design wave is matched over these periods, in s.
_USUALLY_MATCHED = np.geomspace(0.3, 3.0, 24)
#: The rms of the logarithm of its ratio to the spectrum is then below this, whatever its scale.
_MATCHED_SCATTER = 0.06
_FALLS_SHORT = 0.9


def warn_if_matched_short(model: BridgeDescription, records: Sequence[Record], period: float) -> None:
    """Warn of a wave that was matched to the model's own spectrum, but lies well below that at the given period."""
    unmarked = [record for record in records if "matched_periods" not in record.meta and record.pga > 0.0]
    if period <= PERIOD_RANGE[1] or not unmarked:
        return
    periods = np.append(_USUALLY_MATCHED, period)
    try:
        with collected_warnings():
            target = model.design_spectrum()
            wanted = target(periods, 0.05)
    except InputError:  # it has none, or none for these periods
        return
    spectra = response_spectrum(unmarked, periods, 0.05, peaks="sampled", workers=1)
    for record, matched, pseudo in zip(unmarked, spectra[target.quantity] / wanted, spectra.psa / wanted, strict=True):
        logs = np.log(matched[:-1])
        share = pseudo[-1] / np.exp(logs.mean())
        if logs.std() < _MATCHED_SCATTER and share < _FALLS_SHORT:
            warn(
                f"{record.name or 'the record'}: follows the design spectrum at shorter periods, but has only "
                f"{share:.0%} of it at the model's period of {period:.3g} s, so the response is too low; match over a "
                "period_range that holds it, as simulated_motion() does"
            )
            return
