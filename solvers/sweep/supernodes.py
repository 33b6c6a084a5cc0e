"""Supernodes: sets of nodes that a sweep may contract. Here their merges are planned; `contraction` carries them out.

No subset of a supernode that holds its representative has a smaller cut than the whole. So any two representatives
have a minimum cut that divides no supernode. Each subtree of their forest is such a set too, and its root represents
it.

A node that is not original represents no other node, since it could not be a pivot.
"""

from cutnodes.solvers.jit.decorators import hot, inline, int64
from cutnodes.solvers.jit.memory import AHEAD, fetch_ahead, prefetch
from cutnodes.solvers.shared.disjoint_sets import find
from cutnodes.solvers.shared.interface import ARCS_SCANNED
from cutnodes.solvers.sweep.allocation import dominance_arrays
from cutnodes.solvers.sweep.parts import Edges, Part, is_block
from cutnodes.solvers.sweep.state import LARGE, NO_CUT, NONE, State

#: An edge below the degree at each end divided by this is not tried before the next contraction.
CANDIDATE_DIVISOR = 16
#: The most passes over the candidates.
PASSES = 16


@inline
def start_supernodes(state: State, nodes: int) -> None:
    """Each node is a supernode of its own."""
    supernodes = state.supernodes
    for node in range(nodes):
        supernodes.parent[node], supernodes.size[node] = NONE, 1
        supernodes.of_node[node] = supernodes.representative[node] = node


@inline
def is_original(state: State, part: Part, supernode: int) -> bool:
    return is_block(part) or part.names[state.supernodes.representative[supernode]] >= 0


@hot
def dominant_percentage(state: State, edges: Edges) -> int:
    """How much of all capacity lies on dominant edges between nodes of like degree, which is where merges help."""
    total = dominant = 0
    for edge, capacity in enumerate(edges.capacities):
        fetch_ahead(state.degree, edges.heads, edge)
        at_tail, at_head = state.degree[edges.tails[edge]], state.degree[edges.heads[edge]]
        total += capacity
        dominant += capacity * ((2 * capacity >= min(at_tail, at_head)) & (capacity >= max(at_tail, at_head) >> 3))
    return int(100.0 * dominant / total)


@hot
def plan_dominant_merges(state: State, part: Part, edges: Edges) -> int:
    """Merge the lighter end of each dominant edge into the heavier. Returns the number of merges.

    An edge is dominant if it has half of the degree of one of its ends, or more.

    A merge lowers the heavier's degree, which can make another edge dominant. Until the network is contracted, that
    degree may be too high, which only delays a merge. The lighter's becomes 0.
    """
    degree, merges_into, (sets, candidates) = state.degree, state.supernodes.merges_into, dominance_arrays(state)
    for supernode in range(edges.nodes):
        merges_into[supernode], sets[supernode] = NONE, supernode
    listed = count = 0
    for edge, capacity in enumerate(edges.capacities):
        fetch_ahead(degree, edges.heads, edge)
        candidates[listed] = edge
        listed += capacity >= min(degree[edges.tails[edge]], degree[edges.heads[edge]]) // CANDIDATE_DIVISOR
    state.work[ARCS_SCANNED] += len(edges.tails)
    for _ in range(PASSES):
        before, kept = count, 0
        for position in range(listed):
            if edges.nodes >= LARGE and position + 2 * AHEAD < listed:
                _prefetch_merge(state, edges, position)
            edge = candidates[position]
            light, heavy = find(sets, int64(edges.tails[edge])), find(sets, int64(edges.heads[edge]))
            if light == heavy:
                continue
            if degree[light] > degree[heavy]:
                light, heavy = heavy, light
            if 2 * edges.capacities[edge] >= degree[light] and is_original(state, part, heavy):
                merges_into[light] = sets[light] = heavy
                degree[heavy] += degree[light] - 2 * edges.capacities[edge]
                degree[light] = 0
                count += 1
            else:
                candidates[kept] = edge
                kept += 1
        state.work[ARCS_SCANNED] += listed
        listed = kept
        if count == before:
            break
    return count


@inline
def _prefetch_merge(state: State, edges: Edges, position: int) -> None:
    """For later candidates, in three stages: the edge, its ends, and the nodes that those have merged into."""
    sets, candidates = dominance_arrays(state)
    far, middle = candidates[position + 2 * AHEAD], candidates[position + AHEAD]
    near = candidates[position + AHEAD // 2]
    prefetch(edges.capacities, far)
    for ends in (edges.tails, edges.heads):
        prefetch(ends, far)
        prefetch(sets, ends[middle])
        prefetch(sets, sets[ends[near]])
        prefetch(state.degree, sets[ends[near]])


@hot
def plan_cut_merges(state: State, part: Part, count: int) -> None:
    """Merge the supernodes in each cut of a sweep into its source."""
    cuts = state.cuts
    for supernode in range(count):
        cut = cuts.innermost[supernode]
        if cut != NO_CUT and cuts.source[cut] == supernode:
            cut = cuts.outer[cut]
        merges = cut != NO_CUT and is_original(state, part, int64(cuts.source[cut]))
        state.supernodes.merges_into[supernode] = int64(cuts.source[cut]) if merges else NONE


@hot
def plan_merges_around(state: State, nodes: int, pivot: int) -> None:
    """Plan the whole forest anew, from single nodes, without the merges into the pivot and its ancestors."""
    supernodes, mark, ancestor = state.supernodes, state.scratch.mark, pivot
    while ancestor != NONE:
        mark[ancestor], ancestor = 1, int64(supernodes.parent[ancestor])
    for node in range(nodes):
        parent, supernodes.representative[node] = int64(supernodes.parent[node]), node
        supernodes.merges_into[node] = NONE if parent != NONE and mark[parent] else parent
    for node in range(nodes):
        mark[node] = 0


@hot
def record_merges(state: State, count: int) -> None:
    """Make the planned merges part of the forest."""
    parent, representative = state.supernodes.parent, state.supernodes.representative
    for supernode in range(count):
        target = state.supernodes.merges_into[supernode]
        parent[representative[supernode]] = NONE if target == NONE else int64(representative[target])
