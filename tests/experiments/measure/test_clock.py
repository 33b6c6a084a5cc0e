"""Turns on a made-up machine whose speed drifts."""

from itertools import count

import numpy as np
import pytest

from cutnodes.experiments.measure import clock
from cutnodes.experiments.measure.clock import own_nanoseconds, run_times, take_turns, warm_time


@pytest.mark.parametrize("warm", [5, 60, 500, 9000])
def test_a_short_call_counts_once_the_caches_are_warm(warm):
    calls = count()

    def call():
        time = warm + 150 * 0.4 ** next(calls)
        return time, time / 2

    assert warm_time(call) == pytest.approx(warm / 2, rel=0.02)
    assert next(calls) * warm <= 2000 + 2 * warm


def test_waiting_for_a_core_is_taken_off_unless_the_solver_itself_may_have_held_it():
    assert [own_nanoseconds(100, 40, used) for used in (10, 60, 90, 180)] == [60, 60, 90, 100]


def test_a_lone_solver_gets_its_median_and_two_get_their_median_ratio():
    assert run_times(np.array([[5.0], [1], [3]])) == pytest.approx([3])
    one, other = run_times(np.array([[10.0, 5], [30, 10], [40, 40], [8, 2]]))
    assert one / other == pytest.approx(6**0.5)


def test_turns_cancel_a_drift_that_doubles_the_times():
    drift = iter(np.geomspace(1, 2, 400))
    timers = [lambda: 30 * next(drift), lambda: 10 * next(drift)]
    times, reference = take_turns(timers, 100, lambda: next(drift), "seed", 0, lambda: False)
    slow, quick = run_times(times)
    assert slow / quick == pytest.approx(3, rel=0.003)
    assert quick / reference == pytest.approx(10, rel=0.02)


class SharedCore:
    """Each call takes a second. Another thread works in these seconds, and triples the time of one of two solvers."""

    def __init__(self, busy, monkeypatch):
        self.busy, self.now = busy, 0
        monkeypatch.setattr(clock, "monotonic", lambda: self.now)

    def is_uncontended(self):
        return self.now not in self.busy

    def call(self, alone, contended):
        time = alone if self.is_uncontended() else contended
        self.now += 1
        return time

    def times(self, patience):
        timers = [lambda: self.call(10, 30), lambda: self.call(5, 5)]
        return take_turns(timers, 4, count(1).__next__, "seed", patience, self.is_uncontended)[0].tolist()


def test_a_turn_under_contention_is_taken_again(monkeypatch):
    assert SharedCore(range(3, 20), monkeypatch).times(patience=60) == [[10, 5]] * 4


@pytest.mark.parametrize(("patience", "seconds"), [(0, 8), (6, 14)])
def test_contention_that_stays_costs_no_more_than_the_patience(patience, seconds, monkeypatch):
    core = SharedCore(range(1000), monkeypatch)
    assert (core.times(patience), core.now) == ([[30, 5]] * 4, seconds)
