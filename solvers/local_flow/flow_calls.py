"""One flow at a time in a network whose arrays are built once."""

from collections.abc import Callable
from weakref import WeakKeyDictionary

import numpy as np

from cutnodes.networks.network import Network
from cutnodes.networks.scale import INFINITE
from cutnodes.solvers.jit.decorators import jit
from cutnodes.solvers.jit.memory import bare
from cutnodes.solvers.local_flow.acyclic import acyclic_flow
from cutnodes.solvers.local_flow.pseudoflow import Pseudoflow, new_pseudoflow
from cutnodes.solvers.local_flow.residual import Residual, forward_arcs, new_residual, undo
from cutnodes.solvers.local_flow.turns import (
    NEW,
    UNFINISHED,
    mark_source_side,
    take_turn,
    unmet_demand,
    usual_search_budget,
)
from cutnodes.solvers.shared.interface import STOP, WORK_COUNTERS, FlowAnswer, Settings, new_work

#: The amounts of one source and one sink.
PAIR = np.array([INFINITE, -INFINITE])
_NO_TERMINALS = np.zeros(0, np.int64)


class Workspace:
    """The arrays for flows in one network. After an exception they may hold half a flow, and must be dropped."""

    def __init__(self, network: Network) -> None:
        self.tails, self.heads = network.tails, network.heads
        self.flow = new_residual(network.node_count, self.tails, self.heads, network.capacities, network.backward)
        self.pseudo = new_pseudoflow(self.flow)
        self.search_budget = usual_search_budget(self.flow)
        # Numba finds the type of a plain tuple in a third of the time, which is much of a small flow's.
        self._arrays = tuple(self.flow), tuple(self.pseudo)
        self._terminals = _NO_TERMINALS

    def solve(
        self, terminals: np.ndarray, amounts: np.ndarray, flows: bool = False, control: np.ndarray | None = None
    ) -> FlowAnswer:
        """`amounts` are the supplies of the terminals, or their demands if negative."""
        flow, pseudo, side = self.flow, self.pseudo, np.empty(len(self.flow.excess), np.bool_)
        status, value = NEW, 0
        while status <= UNFINISHED:
            if control is not None and control[STOP]:
                return FlowAnswer(0, side, new_work())
            status, value = _turn(*self._arrays, self._terminals, terminals, amounts, status, self.search_budget, side)
            self._terminals = terminals
        edge_flow = None
        if flows:
            edge_flow = acyclic_flow(flow, pseudo, status)[forward_arcs(flow.first, self.tails, self.heads)]
        return FlowAnswer(value, side, flow.state[: len(WORK_COUNTERS)].copy(), edge_flow)


#: The workspaces that no thread is using. They go with their network.
_idle: WeakKeyDictionary[Network, list[Workspace]] = WeakKeyDictionary()


def solve_locally(network: Network, terminals: np.ndarray, amounts: np.ndarray, flows: bool = False) -> FlowAnswer:
    """`Workspace.solve`, in the arrays of an earlier call if there was one."""
    idle = _idle.setdefault(network, [])
    try:
        workspace = idle.pop() if idle else Workspace(network)
    except IndexError:  # Another thread took the last.
        workspace = Workspace(network)
    answer = workspace.solve(terminals, amounts, flows)
    idle.append(workspace)
    return answer


def flow_call(network: Network, settings: Settings, control: np.ndarray) -> Callable[[], FlowAnswer]:
    """The call that a clock times. Like the paper's solvers, it finds its adjacency arrays built."""
    workspace, terminals = Workspace(network), np.array(settings.terminals(network), np.int64)
    return lambda: workspace.solve(terminals, PAIR, control=control)


@jit
def _turn(
    flow_arrays: tuple[np.ndarray, ...],
    pseudo_arrays: tuple[np.ndarray, ...],
    earlier: np.ndarray,
    terminals: np.ndarray,
    amounts: np.ndarray,
    status: int,
    search_budget: int,
    side: np.ndarray,
) -> tuple[int, int]:
    """The new status, and the value if the flow has ended. A new flow first undoes that of the `earlier` terminals."""
    flow, pseudo, value = bare(Residual(*flow_arrays)), bare(Pseudoflow(*pseudo_arrays)), 0
    if status == NEW:
        undo(flow, earlier)
        for place in range(len(terminals)):
            flow.excess[terminals[place]] = amounts[place]
    status = take_turn(flow, pseudo, terminals, status, search_budget)
    if status != UNFINISHED:
        mark_source_side(flow, pseudo, status, side)
        for place in range(len(terminals)):
            value += max(-amounts[place], 0) - unmet_demand(flow, pseudo, terminals[place], status)
    return status, value
