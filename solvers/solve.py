"""Running a solver for a person: checked settings, progress, and Ctrl-C."""

import os
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from numbers import Integral, Real
from typing import Any

from cutnodes.networks.errors import InputError
from cutnodes.networks.network import Network
from cutnodes.solvers.jit.step_budget import interpret_if_small
from cutnodes.solvers.local_flow.flow_calls import solve_locally
from cutnodes.solvers.registry import (
    DEFAULT_FLOW_SOLVER,
    DEFAULT_GLOBAL_SOLVER,
    DEFAULT_TREE_SOLVER,
    Solver,
    find_solver,
)
from cutnodes.solvers.shared.interface import (
    DONE,
    PAPER_THRESHOLD,
    STOP,
    FlowAnswer,
    Settings,
    TreeAnswer,
    new_control,
)
from cutnodes.solvers.sweep.tasks import small_tree
from cutnodes.solvers.transfer import Transfer, pair_transfer

Progress = Callable[[int, int], None]

#: Any solver ends within milliseconds on fewer nodes and edges than this, so it needs no watching.
SMALL = 1000
SECONDS_BETWEEN_REPORTS = 0.1


def solve_tree(
    network: Network,
    solver: str | None = None,
    *,
    threads: int | None = None,
    threshold: float = PAPER_THRESHOLD,
    progress: Progress | None = None,
) -> TreeAnswer:
    """`progress` is told, during long work, how many of the tree's edges are found and how many there are."""
    chosen = find_solver(DEFAULT_TREE_SOLVER if solver is None else solver, "tree")
    threshold, size = checked_threshold(threshold), network.node_count + network.edge_count
    threads = 1 if threads is None and size < SMALL else checked_threads(threads)
    if chosen.name == "sweep" and size < SMALL:
        return interpret_if_small(size, small_tree, network)
    return _run(chosen, network, Settings(threshold=threshold, threads=threads), progress)


def solve_flow(
    network: Network,
    source: int,
    sink: int,
    solver: str | None = None,
    *,
    flows: bool = False,
    threshold: float = PAPER_THRESHOLD,
) -> FlowAnswer:
    transfer = pair_transfer(network, *Settings(source, sink).terminals(network))
    return solve_transfer(transfer, solver, flows=flows, threshold=threshold)


def solve_transfer(
    transfer: Transfer, solver: str | None = None, *, flows: bool = False, threshold: float = PAPER_THRESHOLD
) -> FlowAnswer:
    """The default solver returns to Python every few passes over the arcs, so it needs no thread to be watched."""
    network = transfer.network
    if threshold is not PAPER_THRESHOLD:
        threshold = checked_threshold(threshold)
    if solver is None or solver == DEFAULT_FLOW_SOLVER:
        size, flows = len(network.labels) + len(network.tails), flows or transfer.reported is not None
        terminals, amounts, own_use = transfer.net()
        answer = interpret_if_small(size, solve_locally, transfer.open_network(), terminals, amounts, flows)
        return answer._replace(value=answer.value + own_use) if own_use else answer
    chosen, instead = find_solver(solver, "flow"), f"The default solver, {DEFAULT_FLOW_SOLVER},"
    network.undirected(f"The solver {solver} needs an undirected network. {instead} takes a directed one.")
    if len(transfer.terminals) > 2 or transfer.reported:
        raise InputError(f"the solver {solver} takes one pair of nodes. {instead} takes sets, supplies and demands.")
    if flows and not chosen.options.get("full"):
        raise InputError(f"the solver {solver} gives no flows. {instead} does, and so do those that end in _full.")
    source, sink = transfer.terminals.tolist()
    return _run(chosen, network, Settings(source, sink, threshold), None)


def solve_global_cut(network: Network, *, threads: int | None = None, progress: Progress | None = None) -> FlowAnswer:
    chosen = find_solver(DEFAULT_GLOBAL_SOLVER, "global")
    return _run(chosen, network, Settings(threads=checked_threads(threads)), progress)


def checked_threshold(threshold: object) -> float:
    if isinstance(threshold, bool) or not isinstance(threshold, (float, Real)) or not 0 <= float(threshold) <= 1:
        raise InputError(f"threshold is {threshold!r}. Give a share of the nodes from 0 to 1, such as 0.8.")
    return float(threshold)


def checked_threads(threads: object, name: str = "threads") -> int:
    """None means all the cores that this process may use."""
    if threads is None:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if isinstance(threads, bool) or not isinstance(threads, Integral) or int(threads) < 1:
        raise InputError(f"{name} is {threads!r}. Give a whole number from 1, or leave it out for all cores.")
    return int(threads)


def _run(solver: Solver, network: Network, settings: Settings, progress: Progress | None) -> Any:
    """Compiled code ignores signals, so long work runs in a thread while this one stays able to hear them."""
    control, size = new_control(), network.node_count + network.edge_count

    def solve() -> Any:
        control[DONE] = 0
        return solver.prepare(network, settings, control)()

    if size < SMALL:
        return interpret_if_small(size, solve)
    answer: Future[Any] = Future()

    def work() -> None:
        try:
            answer.set_result(interpret_if_small(size, solve))
        except BaseException as error:
            answer.set_exception(error)

    threading.Thread(target=work, daemon=True).start()
    try:
        while not wait([answer], SECONDS_BETWEEN_REPORTS).done:
            if progress and control[DONE]:
                progress(int(control[DONE]), network.node_count - 1)
    finally:
        control[STOP] = 1
    return answer.result()
