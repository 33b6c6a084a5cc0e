"""The contracted network, whose nodes are a part's supernodes."""

from cutnodes.solvers.jit.decorators import hot, inline, int64
from cutnodes.solvers.shared.interface import ARCS_SCANNED
from cutnodes.solvers.sweep.allocation import contracted_edges, sorted_edges
from cutnodes.solvers.sweep.parts import Edges, Part, Parts
from cutnodes.solvers.sweep.state import NONE, State
from cutnodes.solvers.sweep.supernodes import plan_dominant_merges, plan_merges_around, record_merges

#: The network is contracted again while more than one supernode in this many merges.
MERGED_DIVISOR = 6


@inline
def contract_repeatedly(state: State, part: Part, edges: Edges, new: Parts) -> Edges:
    """Carry out the planned merges, and those along dominant edges that follow. The last few are only recorded."""
    record_merges(state, edges.nodes)
    while True:
        edges = contract_network(state, edges, new)
        merges = plan_dominant_merges(state, part, edges)
        record_merges(state, edges.nodes)
        if MERGED_DIVISOR * merges <= edges.nodes:
            return edges


@inline
def uncontract_pivot(state: State, part: Part, pivot: int, new: Parts) -> Edges:
    """The network to sweep. The supernodes that hold the pivot are undone, and those inside them stay."""
    supernodes, nodes = state.supernodes, len(part.names)
    plan_merges_around(state, nodes, pivot)
    record_merges(state, nodes)
    edges = contract_network(state, part.edges, new)
    for supernode in range(edges.nodes):
        supernodes.size[supernode] = 0
    for node in range(nodes):
        supernodes.size[supernodes.of_node[node]] += 1
    return edges


@inline
def contract_network(state: State, edges: Edges, new: Parts) -> Edges:
    """Carry out the planned merges, and measure the degrees. `supernodes.of_node` then goes by the nodes of `edges`."""
    nodes, count = _contract(state, edges, contracted_edges(state, new, edges.nodes, len(edges.tails)))
    return contracted_edges(state, new, nodes, count)


@hot
def _contract(state: State, edges: Edges, result: Edges) -> tuple[int, int]:
    """Returns the numbers of supernodes and of edges. `result` may be where `edges` are."""
    nodes = _number_supernodes(state, edges.nodes)
    crossing = _list_crossing(state, edges, result)
    _sort_by_tail(state, nodes, crossing, result)
    state.work[ARCS_SCANNED] += len(edges.tails) + 3 * crossing
    return nodes, _add_parallel(state, nodes, crossing, result)


@inline
def _number_supernodes(state: State, nodes: int) -> int:
    """They keep their order, and with it whatever locality it has."""
    supernodes, merges_into, count = state.supernodes, state.supernodes.merges_into, 0
    for old in range(nodes):
        if merges_into[old] == NONE:
            supernodes.of_node[old], supernodes.representative[count] = count, supernodes.representative[old]
            count += 1
    for old in range(nodes):
        root = step = old
        while merges_into[root] != NONE:
            root = int64(merges_into[root])
        while step != root:
            above = int64(merges_into[step])
            supernodes.of_node[step], merges_into[step] = supernodes.of_node[root], root
            step = above
    return count


@inline
def _list_crossing(state: State, edges: Edges, result: Edges) -> int:
    supernode, crossing = state.supernodes.of_node, 0
    for edge, capacity in enumerate(edges.capacities):
        tail, head = supernode[edges.tails[edge]], supernode[edges.heads[edge]]
        result.tails[crossing], result.heads[crossing] = min(tail, head), max(tail, head)
        result.capacities[crossing] = capacity
        crossing += tail != head
    return crossing


@inline
def _sort_by_tail(state: State, nodes: int, crossing: int, edges: Edges) -> None:
    by_tail = sorted_edges(state)
    for tail in range(nodes + 1):
        by_tail.first[tail] = 0
    for edge in range(crossing):
        by_tail.first[edges.tails[edge]] += 1
    for tail in range(nodes):
        by_tail.first[tail + 1] += by_tail.first[tail]
    for edge in range(crossing):
        by_tail.first[edges.tails[edge]] -= 1
        place = by_tail.first[edges.tails[edge]]
        by_tail.tails[place], by_tail.heads[place] = edges.tails[edge], edges.heads[edge]
        by_tail.capacities[place] = edges.capacities[edge]


@inline
def _add_parallel(state: State, nodes: int, crossing: int, result: Edges) -> int:
    """Write the sorted edges back, one for each pair, and measure the degrees. Returns the number of edges."""
    by_tail, count, tail_start = sorted_edges(state), 0, 0
    for node in range(nodes):
        by_tail.last_into[node], state.degree[node] = NONE, 0
    for place in range(crossing):
        tail, head, capacity = by_tail.tails[place], by_tail.heads[place], by_tail.capacities[place]
        tail_start = count if place == by_tail.first[tail] else tail_start
        state.degree[tail] += capacity
        state.degree[head] += capacity
        if by_tail.last_into[head] >= tail_start:
            result.capacities[by_tail.last_into[head]] += capacity
        else:
            result.tails[count], result.heads[count], result.capacities[count] = tail, head, capacity
            by_tail.last_into[head] = count
            count += 1
    return count
