"""Bringing one task's stored results up to date: what is kept, and what is timed again."""

import sys
from dataclasses import replace
from datetime import date
from pathlib import Path

from cutnodes.experiments.measure.problems import Problem, load_problem
from cutnodes.experiments.measure.rounds import check_minimal, time_cells
from cutnodes.experiments.measure.supervisor import Supervisor
from cutnodes.experiments.plan.batches import Task
from cutnodes.experiments.stored.machine import this_machine
from cutnodes.experiments.stored.outcomes import Outcome, Result, load_outcomes, save_outcomes
from cutnodes.solvers.shared.blocks import describe_blocks

#: Old times stand beside new ones only while a control's best time has changed by less than this factor.
_MOST_DRIFT = 1.15
_CONTROL_RUNS = 5
#: A solver that is slower than this is too dear for a control, and its long runs even out drift.
_SLOWEST_CONTROL_MICROSECONDS = 5e6


def complete_task(task: Task, supervisor: Supervisor, store: Path) -> Outcome:
    """The results of all the task's cells. Those that are missing are measured, and stored in one step."""
    outcome = Outcome(this_machine(), date.today().isoformat())
    if task.instance.missing:
        skipped = ("skipped", task.instance.missing)
        results = {cell.key: Result(cell.time_limit, cell.memory_limit, *skipped) for cell in task.cells}
        return replace(outcome, results=results)
    path = store / f"{task.key}.json"
    [stored] = load_outcomes(path) or [outcome]
    kept = {
        cell.key: result for cell in task.cells if (result := stored.results.get(cell.key)) and result.holds_for(cell)
    }
    wanted = [cell for cell in task.cells if cell.key not in kept]
    if not wanted:
        return replace(stored, results=kept)

    problem = load_problem(task.instance)
    if kept and (reason := _unfairness(task, stored, kept, supervisor, problem)):
        print(f"{task.experiment}: {task.instance.name}: all is timed again, as {reason}", file=sys.stderr)
        kept, wanted = {}, list(task.cells)
    outcome.network = _describe(problem)
    outcome.results = kept | time_cells(supervisor, wanted, problem, seed=task.instance.name)
    check_minimal(task.cells, outcome.results, problem)
    # The results of solvers that have left the config stay as long as they are comparable.
    save_outcomes([replace(outcome, results=(stored.results if kept else {}) | outcome.results)], path)
    return outcome


def _unfairness(
    task: Task, stored: Outcome, kept: dict[str, Result], supervisor: Supervisor, problem: Problem
) -> str | None:
    """Why the kept times cannot stand in a ratio with times that are taken now, if they cannot."""
    if stored.machine != this_machine():
        return "the stored times come from another machine"
    best = {key: min(result.microseconds) for key, result in kept.items() if result.microseconds}
    control = min((cell for cell in task.cells if cell.key in best), key=lambda c: best[c.key], default=None)
    if control is None or best[control.key] > _SLOWEST_CONTROL_MICROSECONDS:
        return None
    [now] = time_cells(supervisor, [replace(control, rounds=_CONTROL_RUNS)], problem, seed="").values()
    if now.status != "ok":
        return f"{control.entrant.name} now fails"
    drift = min(now.microseconds) / best[control.key]
    if max(drift, 1 / drift) > _MOST_DRIFT:
        return f"{control.entrant.name} now takes {drift:.2f} times as long as before"
    return None


def _describe(problem: Problem) -> dict[str, int]:
    network, blocks = problem.network, describe_blocks(problem.network)
    sizes = {"nodes": network.node_count, "edges": network.edge_count}
    return sizes | {"blocks": len(blocks.sizes), "largest_block": blocks.largest}
