"""How much more of the demand a maximum flow leaves unmet, after each of many small changes.

Idea: a change lowers the capacity of some arcs, and gives some nodes an excess or a deficit. Augmenting paths then
lead from an excess to a deficit or a spare demand, or from a spare supply to a deficit. Each is found by search from
both ends. The search that has scanned fewer arcs goes on, and after a path only one whose tree that broke starts again.
Three things keep the searches short:
- They stay within one component, as `layers.py` has them. Only what is left over is then sent between components.
- A search ends at any node with something to spare, but starts from those only once it has nowhere else to go.
- A search that has reached a whole layer, with all its goals below that, needs no node outside the layer's subtree.
  So it finds a minimum cut without visiting either side.
Invariant: no path leads from a spare supply to a spare demand, and all marks are zero between components.
Cost: O(n m²) for a change at worst, so it is given up at a budget.
Source: Edmonds and Karp (1972), also for scaling; Bläsius, Friedrich and Weyand (2021) for the balanced search.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cutnodes.networks.scale import INFINITE
from cutnodes.solvers.jit.decorators import hot, inline, int64, jit
from cutnodes.solvers.jit.memory import bare
from cutnodes.solvers.sensitivity.layers import BACKWARD, DEMAND_SIDE, FORWARD, SUPPLY_SIDE, Layers, layers_of, onward
from cutnodes.solvers.shared.graph import Graph, build_graph

#: A scenario may scan each arc so many times, and so many arcs more. That takes about as long as a new flow.
PASSES, LEAST_BUDGET = 32, 20_000

#: The kernel returns after about so many steps, and is called again, so that its caller hears Ctrl-C.
_STEPS_AT_ONCE = 10_000_000

_NONE, _RAN_OUT = -1, -2
_BOTH = 1 << FORWARD | 1 << BACKWARD

#: A search scans at most so many arcs before the other has its turn, so that a hub holds up neither.
_ARCS_IN_A_TURN = 32

#: Once the paths have cost so much, the searches pass over arcs of less than Δ, which falls whenever one runs out.
_COST_TO_SCALE = 2000
#: Wide arcs alone may never reach a whole layer. So scaling ends when the cost grows so many times without a path.
_PATIENCE = 16

#: `_Search.state` has each of these twice, at `entry + direction`: how many nodes of the queue are taken and how many
#: found; the node being scanned and its arcs left; the cost so far; the range of layers that the search keeps to, and
#: the one that its starts span; the place in `spare` of the next node to start from; and the widest arc passed over.
_DONE, _FOUND, _NODE, _ARCS_LEFT, _COST, _LOW, _HIGH, _FIRST_START, _LAST_START, _SPARE, _WIDEST = range(0, 22, 2)
#: It has these once: the number of nodes, Δ, the arcs scanned for all scenarios, the most allowed, and the arcs logged.
_NODES, _DELTA, _SCANNED, _BUDGET, _LOGGED = range(22, 27)


class Scenarios(NamedTuple):
    """Of `size` scenarios, number `changed[i]` leaves the edge `edges[i]` no more room than it has, by direction.

    Number `owners[i]` adds `amounts[i]` to the excess of the node `terminals[i]`, which it names only once.
    `changed` rises.
    """

    size: int
    changed: np.ndarray
    edges: np.ndarray
    forward: np.ndarray
    backward: np.ndarray
    owners: np.ndarray
    terminals: np.ndarray
    amounts: np.ndarray


class _Rows(NamedTuple):
    """`Scenarios` for the kernel. Each has a range of changes, and one of terminals, which are in order of layer."""

    change_start: np.ndarray
    arcs: np.ndarray
    forward: np.ndarray
    backward: np.ndarray
    terminal_start: np.ndarray
    terminals: np.ndarray
    amounts: np.ndarray


class _Search(NamedTuple):
    """The capacities of `residual`, and `excess`, return to their intact values after each scenario.

    `log` has the arcs that changed, while there is room. `spare` lists the nodes with an intact excess or deficit by
    layer, each layer's from `spare_start`. A `mark` is a direction plus one. The directions take turns in `queue`,
    and in `reached`, which counts the marked nodes of each layer. `starts` are the terminals in use. A scan goes once
    round a node's arcs from its `current_arc`, so a hub first tries the arc that served last.
    """

    residual: Graph
    excess: np.ndarray
    intact_capacity: np.ndarray
    intact_excess: np.ndarray
    log: np.ndarray
    layers: Layers
    spare: np.ndarray
    spare_start: np.ndarray
    mark: np.ndarray
    parent: np.ndarray
    current_arc: np.ndarray
    queue: np.ndarray
    reached: np.ndarray
    starts: np.ndarray
    state: np.ndarray


class Rerouting:
    """A maximum flow that leaves each edge the room `forward` and `backward`, and each node its `excess`."""

    def __init__(
        self, tails: np.ndarray, heads: np.ndarray, forward: np.ndarray, backward: np.ndarray, excess: np.ndarray
    ) -> None:
        nodes = len(excess)
        residual = build_graph(nodes, tails, heads, np.arange(len(tails)))
        is_forward = residual.head == heads[residual.capacity]
        self._arcs = np.empty(len(tails), np.int64)
        self._arcs[residual.capacity[is_forward]] = np.flatnonzero(is_forward)
        residual.capacity[self._arcs], residual.capacity[residual.reverse[self._arcs]] = forward, backward
        layers, spare = layers_of(residual, excess), np.flatnonzero(excess)
        self.rank = layers.rank
        self._search = _Search(
            residual,
            excess.copy(),
            residual.capacity.copy(),
            excess,
            np.empty(nodes + 1, np.int64),
            layers,
            spare[np.argsort(layers.layer[spare])],
            _starts(layers.layer[spare], len(layers.size)),
            np.zeros(nodes, np.uint8),
            np.empty(nodes, np.int64),
            residual.first.copy(),
            np.empty(2 * nodes, np.int32),
            np.zeros(2 * len(layers.size), np.int32),
            np.empty(nodes, np.int32),
            np.zeros(_LOGGED + 1, np.int64),
        )
        self._search.state[_NODES] = nodes

    @property
    def arcs_scanned(self) -> int:
        return int(self._search.state[_SCANNED])

    def solve(self, scenarios: Scenarios, unmet: np.ndarray) -> Iterator[tuple[int, bool]]:
        """Fill in how the unmet demand grows. Yields how many are done, and whether the last of those was given up."""
        search, size = self._search, scenarios.size
        order = np.argsort(scenarios.owners * np.int64(len(self.rank)) + search.layers.layer[scenarios.terminals])
        changes = _starts(scenarios.changed, size), self._arcs[scenarios.edges], scenarios.forward, scenarios.backward
        terminals = _starts(scenarios.owners, size), scenarios.terminals[order], scenarios.amounts[order]
        rows = _Rows(*(column.astype(np.int64) for column in (*changes, *terminals)))
        done, budget = 0, PASSES * len(search.intact_capacity) + LEAST_BUDGET
        while done < size:
            done, is_given_up = _solve_some(search, rows, unmet, done, budget)
            yield done, is_given_up


def _starts(numbers: np.ndarray, count: int) -> np.ndarray:
    """Where each number's run would start if they were sorted, and then the end."""
    return np.append(0, np.bincount(numbers, minlength=count).cumsum())


@jit
def _solve_some(arrays: _Search, rows: _Rows, unmet: np.ndarray, done: int, budget: int) -> tuple[int, bool]:
    search, state = bare(arrays), arrays.state
    residual, pause = search.residual, state[_SCANNED] + _STEPS_AT_ONCE
    for scenario in range(done, len(unmet)):
        terminals = rows.terminals[rows.terminal_start[scenario] : rows.terminal_start[scenario + 1]]
        unmet[scenario], state[_BUDGET] = 0, state[_SCANNED] + budget
        for change in range(rows.change_start[scenario], rows.change_start[scenario + 1]):
            arc = rows.arcs[change]
            residual.capacity[arc] = rows.forward[change]
            residual.capacity[residual.reverse[arc]] = rows.backward[change]
            _log(search, arc)
        for place, node in enumerate(terminals):
            search.excess[node] += rows.amounts[rows.terminal_start[scenario] + place]
            unmet[scenario] += min(search.intact_excess[node], 0) - min(search.excess[node], 0)
        unmet[scenario] -= _send_within_components(search, terminals)
        unmet[scenario] -= _send_between_components(search, terminals)
        _undo(search, terminals)
        if state[_SCANNED] > min(state[_BUDGET], pause):
            return scenario + 1, state[_SCANNED] > state[_BUDGET]
    return len(unmet), False


@inline
def _send_within_components(search: _Search, terminals: np.ndarray) -> int:
    layers, sent, count = search.layers, 0, 0
    for place, node in enumerate(terminals):
        search.starts[count], root = node, int64(layers.root[layers.layer[node]])
        count += 1
        if place + 1 == len(terminals) or layers.layer[terminals[place + 1]] >= layers.end[root]:
            sent += _augment(search, count, root, int64(layers.end[root]))
            count = 0
    return sent


@inline
def _send_between_components(search: _Search, terminals: np.ndarray) -> int:
    """From an excess to a deficit of higher rank. That takes a change to several links that share no node."""
    layers, lowest, highest, count = search.layers, int64(SUPPLY_SIDE), int64(DEMAND_SIDE), 0
    for node in terminals:
        if search.excess[node] > 0:
            lowest = min(lowest, layers.rank[node])
        elif search.excess[node] < 0:
            highest = max(highest, layers.rank[node])
    if lowest >= highest:
        return 0
    for node in terminals:
        if layers.rank[node] < highest if search.excess[node] > 0 else layers.rank[node] > lowest:
            search.starts[count] = node
            count += 1
    first, last = layers.root[layers.layer[search.starts[0]]], layers.root[layers.layer[search.starts[count - 1]]]
    return _augment(search, count, int64(first), int64(layers.end[last]))


@hot
def _augment(search: _Search, count: int, low: int, high: int) -> int:
    """Send all that can go within these layers, from and to the first `count` of the starts. Returns the amount."""
    state, sent, broken, cost, cost_at_path = search.state, 0, int64(_BOTH), 0, 0
    _span_starts(search, count, low, high)
    state[_DELTA] = 1
    while state[_SCANNED] + cost <= state[_BUDGET]:
        for direction in range(2):
            if broken & 1 << direction:
                _unmark(search, direction)
                _start(search, direction, count, low, high)
        direction, broken = int64(state[_COST + BACKWARD] < state[_COST + FORWARD]), 0
        # Each call is compiled for its own direction.
        meeting = _scan(search, int64(BACKWARD)) if direction else _scan(search, int64(FORWARD))
        cost = state[_COST + FORWARD] + state[_COST + BACKWARD]
        if meeting >= 0:
            amount, wanted, broken = _send_through(search, meeting)
            if cost_at_path < _COST_TO_SCALE <= cost:
                state[_DELTA], broken = max(wanted // 2, 1), _BOTH
            sent, cost_at_path = sent + amount, cost
        elif meeting == _RAN_OUT:
            if not state[_WIDEST + direction]:
                break
            state[_DELTA] = min(state[_DELTA], max(state[_WIDEST + direction] // 4, 1))
            state[_DONE + direction] = state[_WIDEST + direction] = 0
        elif state[_DELTA] > 1 and cost > _PATIENCE * cost_at_path:
            state[_DELTA], broken = 1, _BOTH
    for direction in range(2):
        _unmark(search, direction)
    state[_SCANNED] += cost
    return sent


@inline
def _span_starts(search: _Search, count: int, low: int, high: int) -> None:
    """Note the first and the last layer that each search could start from."""
    state, layer = search.state, search.layers.layer
    for direction in range(2):
        state[_FIRST_START + direction], state[_LAST_START + direction], state[_COST + direction] = high, low, 0
        if search.layers.end[low] != high:
            # Arcs between components pass by the layers. With starts all over, none counts as a separator.
            state[_FIRST_START + direction], state[_LAST_START + direction] = low, high
        elif _has_spare(search, direction, low, high):
            state[_FIRST_START + direction] = layer[search.spare[search.spare_start[low]]]
            state[_LAST_START + direction] = layer[search.spare[search.spare_start[high] - 1]]
        for place in range(count):
            if _is_start(search.excess[search.starts[place]], direction):
                state[_FIRST_START + direction] = min(state[_FIRST_START + direction], layer[search.starts[place]])
                state[_LAST_START + direction] = max(state[_LAST_START + direction], layer[search.starts[place]])


@inline
def _is_start(excess: int, direction: int) -> bool:
    return excess > 0 if direction == FORWARD else excess < 0


@inline
def _has_spare(search: _Search, direction: int, low: int, high: int) -> bool:
    """Whether the layers are one component, with spare supplies to go forward from, or demands to go backward from."""
    first = search.spare_start[low]
    if search.layers.end[low] != high or first == search.spare_start[high]:
        return False
    return _is_start(search.intact_excess[search.spare[first]], direction)


@inline
def _unmark(search: _Search, direction: int) -> None:
    state = search.state
    for place in range(state[_FOUND + direction]):
        node = search.queue[2 * place + direction]
        search.mark[node] = search.reached[2 * search.layers.layer[node] + direction] = 0
    state[_DONE + direction] = state[_FOUND + direction] = 0
    state[_ARCS_LEFT + direction] = state[_WIDEST + direction] = 0


@inline
def _start(search: _Search, direction: int, count: int, low: int, high: int) -> None:
    state = search.state
    state[_LOW + direction], state[_HIGH + direction] = low, high
    state[_SPARE + direction] = search.spare_start[low if _has_spare(search, direction, low, high) else high]
    state[_COST + direction] += count
    for place in range(count):
        if _is_start(search.excess[search.starts[place]], direction):
            _reach(search, direction, int64(search.starts[place]), int64(_NONE))


@inline
def _next_node(search: _Search, direction: int) -> int:
    state = search.state
    while True:
        while state[_DONE + direction] < state[_FOUND + direction]:
            node = int64(search.queue[2 * state[_DONE + direction] + direction])
            state[_DONE + direction] += 1
            if state[_LOW + direction] <= search.layers.layer[node] < state[_HIGH + direction]:
                return node
        place = max(state[_SPARE + direction], search.spare_start[state[_LOW + direction]])
        if place >= search.spare_start[state[_HIGH + direction]]:
            return _NONE
        state[_SPARE + direction], spare = place + 1, search.spare[place]
        state[_COST + direction] += 1
        if not search.mark[spare] and search.excess[spare] != 0:
            _reach(search, direction, spare, int64(_NONE))


@inline
def _scan(search: _Search, direction: int) -> int:
    """One turn of a search. It ends at an arc that completes a path, and returns that, or when it has run out."""
    residual, state, meeting, steps = search.residual, search.state, int64(_NONE), 0
    node, left = state[_NODE + direction], state[_ARCS_LEFT + direction]
    delta, widest = state[_DELTA], state[_WIDEST + direction]
    while meeting == _NONE and steps < _ARCS_IN_A_TURN:
        if not left:
            node = _next_node(search, direction)
            if node == _NONE:
                meeting = _RAN_OUT
                break
            left = int64(residual.first[node + 1]) - int64(residual.first[node])
        start = arc = int64(search.current_arc[node])
        end = min(int64(residual.first[node + 1]), start + min(left, _ARCS_IN_A_TURN))
        while arc < end:
            head = int64(residual.head[arc])
            if search.mark[head] != direction + 1:
                along = onward(residual, arc, direction)
                if state[_LOW + direction] <= search.layers.layer[head] < state[_HIGH + direction]:
                    if residual.capacity[along] < delta:
                        widest = max(widest, residual.capacity[along])
                    elif search.mark[head] or _is_start(search.excess[head], 1 - direction):
                        meeting = along
                        break
                    else:
                        _reach(search, direction, head, along)
            arc += 1
        search.current_arc[node] = arc if arc < residual.first[node + 1] else int64(residual.first[node])
        left, steps = left - (arc - start), steps + 1 + arc - start
    state[_NODE + direction], state[_ARCS_LEFT + direction], state[_WIDEST + direction] = node, left, widest
    state[_COST + direction] += steps
    return meeting


@inline
def _reach(search: _Search, direction: int, node: int, parent: int) -> None:
    state, layers, layer = search.state, search.layers, search.layers.layer[node]
    search.mark[node], search.parent[node] = direction + 1, parent
    search.queue[2 * state[_FOUND + direction] + direction] = node
    state[_FOUND + direction] += 1
    search.reached[2 * layer + direction] += 1
    if search.reached[2 * layer + direction] == layers.size[layer]:
        first_goal, last_goal = state[_FIRST_START + 1 - direction], state[_LAST_START + 1 - direction]
        if state[_LOW + direction] < layer <= first_goal and last_goal < layers.end[layer]:
            state[_LOW + direction], state[_HIGH + direction] = layer, layers.end[layer]


@inline
def _send_through(search: _Search, meeting: int) -> tuple[int, int, int]:
    """Fill the path that the parents trace from this arc back to an excess and on to a deficit.

    Returns the amount, how much more the two ends would take, and a bit for each search that has to start again,
    since one of its arcs or starts is used up.
    """
    residual, amount, wanted, broken = search.residual, search.residual.capacity[meeting], int64(INFINITE), 0
    for direction in range(2):
        node = _towards_start(residual, meeting, direction)
        while search.mark[node] and search.parent[node] != _NONE:
            amount = min(amount, residual.capacity[search.parent[node]])
            node = _towards_start(residual, search.parent[node], direction)
        wanted = min(wanted, abs(search.excess[node]))
    amount = min(amount, wanted)
    _push(search, meeting, amount)
    for direction in range(2):
        node = _towards_start(residual, meeting, direction)
        while search.mark[node] and search.parent[node] != _NONE:
            _push(search, search.parent[node], amount)
            broken |= (residual.capacity[search.parent[node]] < search.state[_DELTA]) << direction
            node = _towards_start(residual, search.parent[node], direction)
            search.state[_COST + direction] += 1
        search.excess[node] += -amount if direction == FORWARD else amount
        broken |= (search.mark[node] != 0 and search.excess[node] == 0) << direction
    return amount, wanted - amount, broken


@inline
def _towards_start(residual: Graph, arc: int, direction: int) -> int:
    """The arc's tail for the forward search, and its head for the other."""
    return int64(residual.head[onward(residual, arc, 1 - direction)])


@inline
def _push(search: _Search, arc: int, amount: int) -> None:
    search.residual.capacity[arc] -= amount
    search.residual.capacity[search.residual.reverse[arc]] += amount
    _log(search, arc)


@inline
def _log(search: _Search, arc: int) -> None:
    search.log[min(search.state[_LOGGED], search.state[_NODES])] = arc
    search.state[_LOGGED] += 1


@inline
def _undo(search: _Search, terminals: np.ndarray) -> None:
    """Only a terminal's excess has changed, or that of an end of a changed arc."""
    residual, logged, nodes = search.residual, search.state[_LOGGED], search.state[_NODES]
    for entry in range(logged if logged <= nodes else int64(residual.first[nodes])):
        forward = search.log[entry] if logged <= nodes else entry
        for arc in (forward, int64(residual.reverse[forward])):
            residual.capacity[arc] = search.intact_capacity[arc]
            search.excess[residual.head[arc]] = search.intact_excess[residual.head[arc]]
    for node in terminals:
        search.excess[node] = search.intact_excess[node]
    search.state[_LOGGED] = 0
