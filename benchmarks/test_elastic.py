"""Elastic spectra of ten real records at 200 periods, on one thread. The unit of work is an oscillator-step."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import bridgeseis as bs

PERIODS = np.geomspace(0.1, 10, 200)


def oscillator_steps(records):
    return PERIODS.size * sum(map(len, records))


@pytest.mark.parametrize("peaks", ["sampled", "continuous"])
def test_ours(timed, ten_records, peaks):
    def spectra():
        return bs.response_spectrum(ten_records, PERIODS, 0.05, peaks=peaks, workers=1)

    assert timed(f"elastic, {peaks}", spectra, per=oscillator_steps(ten_records)).sa.shape == (10, 200)


def esi_core(acc, dt):
    """Only the peak of SA is taken from its histories, which favours it."""
    from esi_core.gmprocess.metrics.oscillators import calculate_spectrals

    return [np.abs(calculate_spectrals(acc, acc.size, dt, 1 / dt, period, 0.05)[0]).max() for period in PERIODS]


def sdof(acc, dt):
    import sdof

    return sdof.spectrum(acc, dt, 0.05, periods=PERIODS, threads=1)


def gmspy(acc, dt):
    import gmspy

    return gmspy.elas_resp_spec(dt, acc, PERIODS, 0.05)[:, 2]


def eqsig(acc, dt):
    import eqsig

    return eqsig.sdof.true_response_spectra(acc, dt, PERIODS, 0.05)[2]


@pytest.mark.parametrize("peer", [esi_core, sdof, gmspy, eqsig])
def test_peer(timed, ten_records, peer):
    pytest.importorskip(peer.__name__)
    motions = [(record.acc.copy(), record.dt) for record in ten_records]
    name = peer.__name__.replace("_", "-")
    theirs = timed(name, lambda: [peer(*motion) for motion in motions], per=oscillator_steps(ten_records), rounds=7)
    if peer is not sdof:  # which spaces its own periods
        assert_allclose(theirs, bs.response_spectrum(ten_records, PERIODS, peaks="sampled").sa, rtol=1e-3)


def test_workers(in_turns, ten_records):
    suite = [bs.Record(record.acc * (1 + k / 100), record.dt) for k in range(100) for record in ten_records]
    one, two = in_turns(
        {
            "1,000 records, 1 worker": lambda: bs.response_spectrum(suite, PERIODS, workers=1),
            "1,000 records, 2 workers": lambda: bs.response_spectrum(suite, PERIODS, workers=2),
        },
        per=oscillator_steps(suite),
    )
    assert np.array_equal(one.sa, two.sa)
