"""Many small flows in one residual network, each after a change to a few of its arcs."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cutnodes.solvers.jit.decorators import int64, jit
from cutnodes.solvers.jit.memory import bare
from cutnodes.solvers.local_flow.pseudoflow import Pseudoflow, new_pseudoflow
from cutnodes.solvers.local_flow.residual import STEPS_AT_ONCE, Residual, log_change, undo
from cutnodes.solvers.local_flow.turns import finish_flow, unmet_demand, usual_search_budget
from cutnodes.solvers.shared.interface import ARCS_SCANNED


class Scenarios(NamedTuple):
    """Scenario i has the changes from `change_start[i]` to the next start, and its terminals likewise.

    A change gives an arc the residual capacity `forward`, and its reverse `backward`. `amounts` are the terminals'
    supplies, or their demands if negative. All are int64 arrays.
    """

    change_start: np.ndarray
    arcs: np.ndarray
    forward: np.ndarray
    backward: np.ndarray
    terminal_start: np.ndarray
    terminals: np.ndarray
    amounts: np.ndarray


def scenario_flows(flow: Residual, scenarios: Scenarios, progress: Callable[[int, int], None] | None) -> np.ndarray:
    """The maximum flow of each scenario."""
    pseudo, values, done = new_pseudoflow(flow), np.zeros(len(scenarios.change_start) - 1, np.int64), 0
    while done < len(values):
        done = _solve_some(flow, pseudo, scenarios, values, done, usual_search_budget(flow))
        if progress:
            progress(done, len(values))
    return values


@jit
def _solve_some(
    flow_arrays: Residual, pseudo_arrays: Pseudoflow, each: Scenarios, values: np.ndarray, done: int, search_budget: int
) -> int:
    flow, pseudo, steps = bare(flow_arrays), bare(pseudo_arrays), 0
    while done < len(values) and steps < STEPS_AT_ONCE:
        start, end = each.terminal_start[done], each.terminal_start[done + 1]
        if start < end:
            for change in range(each.change_start[done], each.change_start[done + 1]):
                arc = int64(each.arcs[change])
                flow.residual[arc], flow.residual[flow.reverse[arc]] = each.forward[change], each.backward[change]
                log_change(flow, arc)
            for place in range(start, end):
                flow.excess[each.terminals[place]] = each.amounts[place]
            status = finish_flow(flow, pseudo, each.terminals[start:end], search_budget)
            for place in range(start, end):
                values[done] += max(-each.amounts[place], 0) - unmet_demand(flow, pseudo, each.terminals[place], status)
            undo(flow, each.terminals[start:end])
            steps += flow.state[ARCS_SCANNED]
        done += 1
    return done
