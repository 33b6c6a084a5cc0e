"""Turns on a made-up machine whose speed drifts."""

import numpy as np
import pytest

from cutnodes.experiments.measure.clock import run_times, take_turns, turn_count


def test_only_quick_calls_take_more_turns():
    assert [turn_count(4, microseconds) for microseconds in (20, 600, 50_000)] == [40, 10, 4]


def test_a_lone_solver_gets_its_median_and_two_get_their_median_ratio():
    assert run_times(np.array([[5.0], [1], [3]])) == pytest.approx([3])
    one, other = run_times(np.array([[10.0, 5], [30, 10], [40, 40], [8, 2]]))
    assert one / other == pytest.approx(6**0.5)


def test_turns_cancel_a_drift_that_doubles_the_times():
    pace = iter(np.geomspace(1, 2, 400))
    timers = [lambda: 30 * next(pace), lambda: 10 * next(pace)]
    times, reference = take_turns(timers, 100, lambda: next(pace), "seed")
    slow, quick = run_times(times)
    assert slow / quick == pytest.approx(3, rel=0.003)
    assert quick / reference == pytest.approx(10, rel=0.02)
