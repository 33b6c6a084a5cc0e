"""Every kind of interval, on simulated machines that drift: how often does it hold the true value?"""

from dataclasses import replace

import numpy as np
import pytest

from cutnodes.experiments.measure.clock import run_times
from cutnodes.experiments.statistics.cases import Case, Experiment, Study, mean_of, mean_speedup
from cutnodes.experiments.statistics.control import controls
from cutnodes.experiments.statistics.estimates import quotient
from cutnodes.experiments.statistics.timings import CellRuns, Key, MeasuredInstance
from cutnodes.experiments.statistics.tuning import tuned_solvers
from cutnodes.paper import conditions
from cutnodes.paper.designs import DESIGNS
from cutnodes.paper.evidence import threshold_curves
from cutnodes.solvers.registry import SOLVERS


class Machine:
    """Its pace wanders by tens of percent from call to call, and one call in twenty is interrupted."""

    def __init__(self, seed):
        self.random, self.pace = np.random.default_rng(seed), 0.0

    def cells(self, times, runs=5, turns=3):
        steps = self.random.normal(0, 0.02, runs * turns * (len(times) + 1))
        paces = (self.pace + steps.cumsum()).reshape(runs, turns, -1)
        self.pace = 0.9 * paces[-1, -1, -1]
        paces = self.random.permuted(paces, axis=2) + self.random.normal(0, 0.01, paces.shape)
        paces += (self.random.random(paces.shape) < 0.05) * self.random.exponential(0.2, paces.shape)
        calls = np.exp(paces) * [*times, 1]
        found = np.array([run_times(run[:, :-1]) for run in calls])
        references = tuple(np.median(calls[:, :, -1], axis=1))
        return [CellRuns("ok", kind="tree", times=tuple(own), references=references) for own in found.T]

    def case(self, k, seed, times, **counts):
        cells = dict(zip(times, self.cells(list(times.values()), **counts), strict=True))
        return Case(MeasuredInstance(f"{k}-{seed}", {}, 100, 300, k), {"k": k, "seed": seed}, cells)

    def spread(self, deviation):
        return np.exp(self.random.normal(0, deviation))


def study_of(table, cases, further=()):
    design, names = DESIGNS[table], {table: cases} | ({f"{table}_seeds": further} if further else {})
    configs = [{"name": name, "family": design.family, "n": 1000, "solvers": list(design.columns)} for name in names]
    kinds = {solver: SOLVERS[solver].kind for solver in design.columns}
    experiments = {each["name"]: Experiment(each, list(names[each["name"]]), kinds, {}, design) for each in configs}
    return Study({"config": {"experiments": configs}}, experiments, {})


def covered(estimates, truth):
    return np.mean([estimate.low <= truth <= estimate.high for estimate in estimates])


@pytest.mark.parametrize(("runs", "turns"), [(2, 4), (3, 1), (5, 1), (5, 5), (8, 3), (25, 1)])
def test_a_speed_up_on_one_instance(runs, turns):
    machine = Machine(runs)
    pairs = [machine.cells([3, 1], runs, turns) for _ in range(600)]
    assert covered([slow.over(quick) for slow, quick in pairs], 3) > 0.93


@pytest.mark.parametrize("seeds", [2, 3, 20])
def test_a_mean_over_seeds_and_a_step_between_two(seeds):
    machine, means, steps = Machine(seeds), [], []
    for _ in range(300):
        shared = [machine.spread(0.1) for _ in range(seeds)]
        low, high = (
            [
                machine.case(k, seed, {"gus": k * own * machine.spread(0.1), "cn": 1}, runs=1, turns=1)
                for seed, own in enumerate(shared)
            ]
            for k in (2, 8)
        )
        means.append(mean_speedup(low + high, "cn", "gus"))
        steps.append(quotient(mean_speedup(high, "cn", "gus"), mean_speedup(low, "cn", "gus")))
    assert 0.92 < covered(means, 4) < 0.985
    assert 0.92 < covered(steps, 4) < 0.985


@pytest.mark.parametrize(("runs", "seeds"), [(5, 1), (25, 1), (5, 6)])
def test_times_across_instances(runs, seeds):
    machine, ratios = Machine(runs), []
    for _ in range(200):
        cases = [[machine.case(k, seed, {"a": 7}, runs=runs) for seed in range(seeds)] for k in (1, 2)]
        ratios.append(quotient(*(mean_of(each, lambda case: case.cell("a").normalized_time) for each in cases)))
    assert covered(ratios, 1) > 0.92
    assert np.mean([ratio.high < conditions.CLOSE for ratio in ratios]) > (0.95 if runs == 25 else 0.7)


def test_the_best_of_nine_holds_falsely_no_more_often_than_one():
    machine, boundary = Machine(5), 1 / (1 - 0.35 / 2)

    def holds(best):
        times = [{"gus": boundary if seed else best, "cn": 1} for seed in range(9)]
        cases = [machine.case(250, seed, each, turns=5) for seed, each in enumerate(times)]
        return conditions.best_savings(study_of("table3", cases), ("table3", "table4"))[0].holds

    outcomes = [holds(boundary) for _ in range(300)]
    assert outcomes.count(True) <= 0.04 * 300 and False not in outcomes
    assert [holds(1.2 * boundary) for _ in range(50)].count(True) >= 45


def test_the_share_of_instances_won_is_seldom_decided_on_its_boundary():
    machine, outcomes = Machine(8), []
    for _ in range(60):
        times = ({"maxflow": 1, "maxflow_cn": 0.5 if machine.random.random() < 0.1 else 2} for _ in range(120))
        cases = [machine.case(at % 6, at // 6, each, runs=3, turns=1) for at, each in enumerate(times)]
        outcomes += conditions.single_flows(study_of("table2", cases[:6], cases[6:]), ("table2",))
    assert all("of 120 instances" in each.measured for each in outcomes)
    assert sum(each.holds is not None for each in outcomes) <= 6


def test_the_threshold():
    machine, found = Machine(1), []
    for _ in range(100):
        cases = [
            machine.case(k, seed, {"cn_0": 1, "cn_1": k / 91 * machine.spread(0.04)}, runs=1, turns=1)
            for seed in range(8)
            for k in (70, 80, 86, 88, 90, 92, 94, 100)
        ]
        found.append(threshold_curves(study_of("table1", cases))[0].threshold)
    assert covered(found, 0.91) > 0.93
    assert np.median([each.share for each in found]) == pytest.approx(0.91, abs=0.01)


@pytest.mark.parametrize(("bias", "scatter", "least", "most"), [(1, 0, 0, 1), (1.06, 0, 95, 100), (1, 0.3, 95, 100)])
def test_the_control_fails_when_it_should(bias, scatter, least, most):
    machine, failures = Machine(2), 0
    for _ in range(100):
        cells = {}
        for instance in range(20):
            one, other = machine.cells([bias * machine.spread(scatter), 1])
            control = tuple(np.divide(one.times, other.times))
            cells[Key("e", str(instance), "cn")] = replace(one, control=control)
        failures += controls(Study({}, {}, cells))[0].failed
    assert least <= failures <= most


def test_a_best_settings_speed_up_is_not_flattered_by_the_choice():
    """All settings are equally fast on average, so the one that won its half has a true speed-up of 1."""
    machine, found = Machine(4), []
    for _ in range(200):
        cases = []
        for seed in range(8):
            baseline, *cells = machine.cells([machine.spread(0.2) for _ in range(7)], runs=3, turns=1)
            instance = MeasuredInstance(str(seed), {"seed": seed}, 100, 300, 50)
            cases += [Case(instance, {"seed": seed, "a": a}, {"gus": baseline, "x": x}) for a, x in enumerate(cells)]
        experiment = Experiment({}, cases, {"gus": "tree", "x": "tree"}, {"gus": set(), "x": {"a"}}, None)
        found += [each.speedup for each in tuned_solvers(experiment)]
    assert covered(found, 1) > 0.92
    assert np.median([each.value for each in found]) == pytest.approx(1, abs=0.03)
