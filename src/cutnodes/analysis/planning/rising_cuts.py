"""The minimal cuts of a flow, the lightest first. A cut is minimal if none of its arcs can be spared.

Idea: the minimum cuts are the closed sets of one residual network, and need no further flow. For the heavier ones, take
a cut's arcs in turn: every other minimal cut has the first few and lacks the next. Each such class is one flow, with
the ends of the arcs that it has as terminals, and no limit on those that it lacks.
Cost: about one step for each minimum cut; for a heavier one, a flow for each of its arcs.
Source: Picard and Queyranne (1980) for the minimum cuts; Balcioglu and Wood (2003) for the others.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from heapq import heapify, heappop, heappush
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from cutnodes.analysis.planning.flow_model import FlowModel
from cutnodes.analysis.sensitivity import reached

#: Finds which nodes are on the side of the sources. That takes a pass over the network, so it waits until asked.
Side = Callable[[], np.ndarray]


class CutFamily(NamedTuple):
    """The minimal cuts of a model that have its first `inside` nodes on the side of the sources.

    `known` is the side of one of the lightest, if the caller has that cut already.
    """

    model: FlowModel
    inside: int = 0
    known: np.ndarray | None = None

    def with_arcs(self, included: tuple[int, ...]) -> FlowModel:
        model, arcs = self.model, list(included)
        sources = np.concatenate((model.sources, np.arange(self.inside), model.ends.ravel()[arcs]))
        return replace(model, sources=sources, sinks=np.append(model.sinks, model.ends[::-1].ravel()[arcs]))


class _Class(NamedTuple):
    """The cuts that have the arcs `included` and lack those `excluded`. The lightest of them has the `arcs`."""

    included: tuple[int, ...]
    excluded: tuple[int, ...]
    arcs: np.ndarray


def rising_cuts(
    least: dict[int, int], family_of: Callable[[int], CutFamily], limit: int
) -> Iterator[tuple[int, int, Side | None]]:
    """The value, the family and the side of each cut below `limit`. The lightest of family i weighs `least[i]`.

    Before each step of the work comes the value that no later cut is below, without a side.
    """
    numbers = count()
    heap: list[tuple[int, int, int, Any]] = [(value, next(numbers), place, None) for place, value in least.items()]
    heapify(heap)
    while heap:
        value, _, place, found = heappop(heap)
        yield value, place, None
        family = family_of(place)
        if found is None:
            model = family.with_arcs(())
            answer = model.solve(model.capacities, flows=True)
            yield from ((value, place, side) for side in _closed_sets(model, answer.edge_flow, family.known))
            # Splitting meets all these ties again, so it waits for the next value that a cut can have.
            if (heavier := value + max(int(np.gcd.reduce(model.units)), 1)) < limit:
                heappush(heap, (heavier, next(numbers), place, _Class((), (), model.arcs_out_of(answer.side))))
            continue
        side, needed = _minimal_part(family.model, found.arcs)
        if len(needed) == len(found.arcs) and value > least[place] and found.excluded:
            yield value, place, side.copy
        for value, part in _split(family, found, needed, limit):
            heappush(heap, (value, next(numbers), place, part))


def _minimal_part(model: FlowModel, arcs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The nodes that the sources reach without these arcs, and the arcs of a minimal cut among them."""
    ends, is_left = model.merged[model.ends], model.is_open.flatten()
    starts, stops = ends.ravel(), ends[::-1].ravel()
    is_left[arcs] = False
    near = reached(model.nodes, starts[is_left], stops[is_left], model.sources[0])
    far = reached(model.nodes, stops[is_left & ~near[starts]], starts[is_left & ~near[starts]], model.sinks[0])
    return near[model.merged], arcs[near[starts[arcs]] & far[stops[arcs]]]


def _split(family: CutFamily, whole: _Class, needed: np.ndarray, limit: int) -> Iterator[tuple[int, _Class]]:
    """Every other minimal cut lacks one of the `needed` arcs. These are its classes, by the first that it lacks."""
    included = whole.included
    for arc in needed.tolist():
        if arc in whole.included:
            continue
        model, excluded = family.with_arcs(included), (*whole.excluded, arc)
        if np.isin(model.sinks, model.sources).any():
            return
        capacities = family.model.capacities.copy()
        capacities.ravel()[list(excluded)] = model.infinite
        answer = model.solve(capacities)
        if answer.value < limit:
            yield answer.value, _Class(included, excluded, model.arcs_out_of(answer.side))
        included += (arc,)


def _closed_sets(model: FlowModel, flow: Any, known: np.ndarray | None) -> Iterator[Side]:
    """The sides that no residual arc leaves, one for each set of arcs, but for the `known` one.

    A strong component may join a side once all that it leads to have. One through which no flow passes changes no
    arc of the cut, so it joins as soon as it may, and makes no new side.
    """
    # SciPy's graph routines take longer to import than most flows take.
    from scipy.sparse import csgraph, csr_array

    ends, every, source, sink = model.merged[model.ends], np.arange(model.nodes), model.sources[0], model.sinks[0]
    has_room = model.capacities > np.stack((flow, -flow))
    # Every side has the source, and none the sink.
    starts = np.concatenate((ends[has_room], every, np.full_like(every, sink)))
    stops = np.concatenate((ends[::-1][has_room], np.full_like(every, source), every))
    residual = csr_array((np.ones(len(starts)), (starts, stops)), shape=(model.nodes, model.nodes))
    size, component = csgraph.connected_components(residual, connection="strong")
    starts, stops, carrying = component[starts], component[stops], component[ends[:, flow != 0]]
    counts = (starts != stops) & (starts != component[sink])
    starts, stops = starts[counts], stops[counts]
    waiting, followers = np.bincount(starts, minlength=size).tolist(), starts[np.argsort(stops)].tolist()
    first = [0, *np.bincount(stops, minlength=size).cumsum().tolist()]
    has_flow = np.bincount(carrying[:, carrying[0] != carrying[1]].ravel(), minlength=size).tolist()
    of_node, is_known = component[model.merged], np.zeros(model.nodes, bool) if known is None else known
    steps = np.bincount(of_node, np.where(is_known, -1, 1), size).tolist()

    def side(joined: Any) -> np.ndarray:
        members, is_inside = [], np.zeros(size, bool)
        while joined:
            members += joined[0]
            joined = joined[1]
        is_inside[members] = True
        return is_inside[of_node]

    # `ready` and `joined` are linked lists, so that a step copies neither. `distance` is in nodes from `known`.
    stack: list[tuple[Any, Any, float]] = [((int(component[source]), None), None, int(is_known.sum()))]
    while stack:
        ready, joined, distance = stack.pop()
        if ready is None:
            for member in joined[0] if joined else ():
                for follower in followers[first[member] : first[member + 1]]:
                    waiting[follower] += 1
            continue
        new, ready = [ready[0]], ready[1]
        stack.append((ready, joined, distance))
        for member in new:
            distance += steps[member]
            for follower in followers[first[member] : first[member + 1]]:
                waiting[follower] -= 1
                if not waiting[follower] and has_flow[follower]:
                    ready = (follower, ready)
                elif not waiting[follower]:
                    new.append(follower)
        stack.append((ready, (new, joined), distance))
        if distance:
            yield partial(side, (new, joined))
