"""The verdict of `make bench`, on made-up times."""

import itertools

from benchmarks.revisions import race


class Contestant:
    def __init__(self, *times):
        self._times, self.restarts = itertools.cycle(times), 0

    def seconds(self, workload):
        return next(self._times)

    def stop(self):
        self.restarts += 1


def test_a_slowdown_fails_only_after_new_processes_have_shown_it_too():
    ours = Contestant(1.5)
    found = race(ours, Contestant(1.0), "work", 5)
    assert (found.too_slow, found.speed_up, ours.restarts) == (True, 1 / 1.5, 3)


def test_noise_passes():
    assert not race(Contestant(1.1, 1.0, 3.0), Contestant(1.0, 0.5, 1.0, 1.0, 1.0), "work", 15).too_slow


def test_a_load_that_falls_on_one_set_of_turns_passes():
    assert not race(Contestant(*[2.0] * 5, *[1.0] * 10), Contestant(1.0), "work", 5).too_slow


def test_an_accepted_slowdown_has_its_limit():
    verdicts = [race(Contestant(time), Contestant(1.0), "work", 5, accepted=3.0).too_slow for time in (3.0, 4.5)]
    assert verdicts == [False, True]
