import math

import numpy as np
import pytest
from scipy import stats

from cutnodes.experiments.statistics.estimates import geometric_mean, median
from cutnodes.experiments.statistics.intervals import shift_interval
from cutnodes.experiments.statistics.timings import CellRuns
from cutnodes.experiments.wording import rounded


def timed(times):
    return CellRuns("ok", times=tuple(times))


@pytest.mark.parametrize("runs", [2, 3, 4, 5, 10, 30])
def test_an_unpaired_interval_holds_the_true_ratio_95_times_in_100(runs):
    samples = np.random.default_rng(runs).lognormal(0, 0.2, (1500, 2, runs))
    ratios = [timed(3 * top).over(timed(bottom)) for top, bottom in samples]
    assert 0.935 < np.mean([ratio.low <= 3 <= ratio.high for ratio in ratios]) < 0.99


def test_the_interval_of_a_mean_over_instances_holds_too():
    samples = np.random.default_rng(1).lognormal(0, 0.2, (500, 3, 2, 5))
    means = [geometric_mean(timed(top).over(timed(bottom)) for top, bottom in each) for each in samples]
    assert np.mean([mean.low <= 1 <= mean.high for mean in means]) > 0.935


@pytest.mark.parametrize("runs", [4, 5, 7, 10])
def test_the_interval_ends_where_the_exact_rank_test_rejects(runs):
    top, bottom = np.random.default_rng(runs).lognormal(0, 0.2, (2, runs))
    low, high = shift_interval(np.log(top), np.log(bottom))
    shifts = (low - 1e-9, low + 1e-9, high - 1e-9, high + 1e-9)
    tests = [stats.mannwhitneyu(np.log(top) - shift, np.log(bottom), method="exact") for shift in shifts]
    assert [test.pvalue <= 0.05 for test in tests] == [True, False, False, True]


def test_three_runs_take_welchs_interval():
    top, bottom = [10, 12, 15], [5, 5.5, 5.2]
    expected = stats.ttest_ind(np.log(top), np.log(bottom), equal_var=False).confidence_interval()
    assert shift_interval(np.log(top), np.log(bottom)) == pytest.approx(tuple(expected))


def test_one_run_gives_no_interval():
    ratio = timed([6]).over(timed([2, 3, 4]))
    assert (ratio.value, ratio.low, ratio.high) == (pytest.approx(2), 0, math.inf)


def test_one_stray_run_is_not_noise_but_a_wide_middle_is():
    assert not median([100, 101, 102, 103, 900]).noisy
    assert median([100, 101, 110, 120, 121]).noisy


def test_time_outs_give_bounds():
    late, quick = CellRuns("timeout", time_limit=2), timed([1000, 1000])
    assert (late.over(quick).value, late.over(quick).bound) == (pytest.approx(2000), 1)
    assert quick.over(late).bound == -1
    assert late.over(late) is None
    assert geometric_mean([late.over(quick), quick.over(quick)]).bound == 1
    assert geometric_mean([late.over(quick), quick.over(late)]) is None


def test_numbers_keep_three_digits():
    assert [rounded(value) for value in (0.04567, 0.9996, 12.34, 23456.7)] == [
        "0.0457",
        "1.00",
        "12.3",
        "23,457",
    ]
