"""Bringing a batch's stored results up to date: what is kept, and what is timed again."""

import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from datetime import date
from pathlib import Path

from cutnodes.experiments.measure.checking import check_minimal
from cutnodes.experiments.measure.problems import Problem, load_problem
from cutnodes.experiments.measure.rounds import is_quick, time_cells, time_control
from cutnodes.experiments.measure.supervisor import Supervisor
from cutnodes.experiments.plan.batches import Batch, Task
from cutnodes.experiments.plan.cells import Cell
from cutnodes.experiments.stored.machine import this_machine
from cutnodes.experiments.stored.outcomes import Outcome, Result, load_outcome, save_outcome
from cutnodes.networks.errors import InputError
from cutnodes.solvers.jit.kernel_cache import config as numba_config
from cutnodes.solvers.shared.blocks import describe_blocks

Results = dict[str, Result]


def complete_batch(batch: Batch, store: Path, afresh: bool) -> Iterator[tuple[Task, Outcome]]:
    if numba_config.DISABLE_JIT:
        raise InputError("NUMBA_DISABLE_JIT is set, so the study would time plain Python. Unset it.")
    for task in batch.tasks if afresh else ():
        (store / f"{task.key}.json").unlink(missing_ok=True)
    with closing(Supervisor(batch.threads)) as supervisor:
        for task in batch.tasks:
            yield task, complete_task(task, supervisor, store / f"{task.key}.json")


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
    wanted, is_same_machine = _to_time(task, kept), stored.machine == outcome.machine
    if not wanted and not (is_same_machine and _uncontrolled(task, kept)):
        return replace(stored, results=kept)
    if not is_same_machine:
        reason = "the stored times come from another machine"
        print(f"{task.experiment}: {task.instance.name}: all is timed again, as {reason}", file=sys.stderr)
        kept, wanted = {}, list(task.cells)

    supervisor.start()
    problem = load_problem(task.instance)
    outcome.network = _describe(problem)
    outcome.results = kept | time_cells(supervisor, wanted, problem, task.instance.name)
    check_minimal(task.cells, outcome.results, problem)
    for cell in _uncontrolled(task, outcome.results):
        outcome.results[cell.key].control = time_control(supervisor, cell, problem, task.instance.name)
    # The results of solvers that have left the config stay, as long as the machine is the same.
    save_outcome(replace(outcome, results=(stored.results if is_same_machine else {}) | outcome.results), path)
    return outcome


def _to_time(task: Task, kept: Results) -> list[Cell]:
    """The cells without a result, and the quick ones of their problem, so that all of those have taken turns."""
    new = [cell for cell in task.cells if cell.key not in kept]
    quick = [cell for cell in task.cells if cell.key in kept and is_quick(kept[cell.key])]
    kinds = {cell.solver.kind for cell in new if not cell.solver.missing}
    # A solver that returns to the config may have missed the others' latest turns.
    timings = Counter(kind for kind, _ in {(cell.solver.kind, kept[cell.key].timed_at) for cell in quick})
    kinds |= {kind for kind, count in timings.items() if count > 1}
    return [cell for cell in task.cells if cell in new or (cell in quick and cell.solver.kind in kinds)]


def _uncontrolled(task: Task, results: Results) -> list[Cell]:
    """For each problem that still lacks its control, the cell to time against itself: ours, if there is one."""
    kinds = dict.fromkeys(cell.solver.kind for cell in task.cells if task.controlled)
    return [
        min(cells, key=lambda cell: not cell.solver.is_ours)
        for cells in (_timed(task, results, kind) for kind in kinds)
        if cells and not any(results[cell.key].control for cell in cells)
    ]


def _timed(task: Task, results: Results, kind: str) -> list[Cell]:
    own = (cell for cell in task.cells if cell.solver.kind == kind and cell.key in results)
    return [cell for cell in own if results[cell.key].microseconds]


def _describe(problem: Problem) -> dict[str, int]:
    network, blocks = problem.network, describe_blocks(problem.network)
    sizes = {"nodes": network.node_count, "edges": network.edge_count}
    return sizes | {"blocks": len(blocks.sizes), "largest_block": blocks.largest}
