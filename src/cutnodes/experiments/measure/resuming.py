"""Bringing a batch's stored results up to date: what is kept, and what is timed again."""

import sys
import time
from contextlib import closing
from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np

from cutnodes.experiments.measure.checking import check_minimal
from cutnodes.experiments.measure.problems import Problem, load_problem
from cutnodes.experiments.measure.rounds import time_cells, time_control
from cutnodes.experiments.measure.supervisor import Supervisor
from cutnodes.experiments.plan.batches import Batch, Task
from cutnodes.experiments.plan.cells import Cell
from cutnodes.experiments.stored.machine import this_machine
from cutnodes.experiments.stored.outcomes import Outcome, Result, load_outcome, save_outcome
from cutnodes.networks.errors import InputError
from cutnodes.solvers.registry import SOLVERS
from cutnodes.solvers.shared.blocks import describe_blocks
from cutnodes.solvers.shared.kernel_cache import config as numba_config

#: Old times stand beside new ones only while their solver's time has changed by less than this factor.
_MOST_DRIFT = 1.5
#: A solver that is slower than this is too dear for an anchor, and its long runs even out drift.
_SLOWEST_ANCHOR_MICROSECONDS = 5e6
_PROGRESS_SECONDS = 10

Results = dict[str, Result]


class _Unfair(Exception):
    """Why the kept times cannot stand in a ratio with times that are taken now."""


def complete_batch(batch: Batch, store: Path, afresh: bool) -> list[tuple[Task, Outcome]]:
    """Seed by seed, so that a machine's drift shows as spread between seeds, and not as a trend in k or n."""
    if numba_config.DISABLE_JIT:
        raise InputError("NUMBA_DISABLE_JIT is set, so the study would time plain Python. Unset it.")
    for task in batch.tasks if afresh else ():
        (store / f"{task.key}.json").unlink(missing_ok=True)
    outcomes, reported = {}, time.monotonic()
    with closing(Supervisor(batch.threads)) as supervisor:
        for task in sorted(batch.tasks, key=lambda task: task.instance.columns.get("seed") or 0):
            outcomes[task.instance.name] = outcome = complete_task(task, supervisor, store / f"{task.key}.json")
            for cell in task.cells:
                if (result := outcome.results[cell.key]).status not in ("ok", "skipped"):
                    print(f"{task.experiment}: {cell.entrant.name} on {task.instance.name}: {result.reason}")
            if time.monotonic() > reported + _PROGRESS_SECONDS:
                print(f"{len(outcomes)} of this batch's {len(batch.tasks)} instances are timed.", flush=True)
                reported = time.monotonic()
    return [(task, outcomes[task.instance.name]) for task in batch.tasks]


def complete_task(task: Task, supervisor: Supervisor, path: Path) -> Outcome:
    """The results of all the task's cells. Those that are missing are measured, and stored in one step."""
    outcome = Outcome(this_machine(), date.today().isoformat())
    if task.instance.missing:
        skipped = ("skipped", task.instance.missing)
        results = {cell.key: Result(cell.time_limit, cell.memory_limit, *skipped) for cell in task.cells}
        return replace(outcome, results=results)
    stored = load_outcome(path) or outcome
    kept = {
        cell.key: result for cell in task.cells if (result := stored.results.get(cell.key)) and result.holds_for(cell)
    }
    if len(kept) == len(task.cells) and not (stored.machine == outcome.machine and _uncontrolled(task, kept)):
        return replace(stored, results=kept)

    supervisor.start()
    problem = load_problem(task.instance)
    outcome.network = _describe(problem)
    try:
        if kept and stored.machine != outcome.machine:
            raise _Unfair("the stored times come from another machine")
        outcome.results = kept | _time_beside(kept, task, supervisor, problem)
    except _Unfair as reason:
        print(f"{task.experiment}: {task.instance.name}: all is timed again, as {reason}", file=sys.stderr)
        kept, outcome.results = {}, time_cells(supervisor, task.cells, problem, task.instance.name)
    check_minimal(task.cells, outcome.results, problem)
    for cell in _uncontrolled(task, outcome.results):
        outcome.results[cell.key].control = time_control(supervisor, cell, problem, task.instance.name)
    # The results of solvers that have left the config stay as long as they are comparable.
    save_outcome(replace(outcome, results=(stored.results if kept else {}) | outcome.results), path)
    return outcome


def _time_beside(kept: Results, task: Task, supervisor: Supervisor, problem: Problem) -> Results:
    """Time the new cells in turns with an old one, the anchor, and bring each run to the pace of its old run."""
    results: Results = {}
    wanted = [cell for cell in task.cells if cell.key not in kept]
    for kind in dict.fromkeys(cell.entrant.kind for cell in wanted):
        new = [cell for cell in wanted if cell.entrant.kind == kind]
        old = min(_timed(task, kept, kind), key=lambda cell: min(kept[cell.key].microseconds), default=None)
        if old is None or min(kept[old.key].microseconds) > _SLOWEST_ANCHOR_MICROSECONDS:
            results |= time_cells(supervisor, new, problem, task.instance.name)
            continue
        anchor = replace(old, rounds=max(cell.rounds for cell in new), turns=new[0].turns, twin=True)
        timed = time_cells(supervisor, [anchor, *new], problem, task.instance.name)
        now = timed.pop(anchor.key).microseconds
        if not now:
            raise _Unfair(f"{old.entrant.name} now fails")
        paces = np.resize(kept[old.key].microseconds, len(now)) / now
        if not 1 / _MOST_DRIFT < np.median(paces) < _MOST_DRIFT:
            raise _Unfair(f"{old.entrant.name} now takes {1 / np.median(paces):.2f} times as long as before")
        results |= {key: result.scaled(paces.tolist()) for key, result in timed.items()}
    return results


def _uncontrolled(task: Task, results: Results) -> list[Cell]:
    """For each problem that still lacks its control, the cell to time against itself: ours, if there is one."""
    kinds = dict.fromkeys(cell.entrant.kind for cell in task.cells if task.controlled)
    return [
        min(cells, key=lambda cell: cell.entrant.name not in SOLVERS)
        for cells in (_timed(task, results, kind) for kind in kinds)
        if cells and not any(results[cell.key].control for cell in cells)
    ]


def _timed(task: Task, results: Results, kind: str) -> list[Cell]:
    own = (cell for cell in task.cells if cell.entrant.kind == kind and cell.key in results)
    return [cell for cell in own if results[cell.key].microseconds]


def _describe(problem: Problem) -> dict[str, int]:
    network, blocks = problem.network, describe_blocks(problem.network)
    sizes = {"nodes": network.node_count, "edges": network.edge_count}
    return sizes | {"blocks": len(blocks.sizes), "largest_block": blocks.largest}
