"""Flows after outages, by trying every cut of a tiny network."""

from itertools import combinations, product


def crossing(case):
    """For each side: the capacity of each link that it cuts, by position, and the sum of the amounts that it cuts."""
    arcs, bare = case.open_arcs(), case._replace(links=[])
    for bits in product((0, 1), repeat=case.nodes):
        side = {node for node, bit in enumerate(bits) if bit}
        yield {position: size for position, u, v, size in arcs if u in side and v not in side}, bare.cut_value(side)


def flow_without(cuts, failed=()):
    return min(amounts + sum(size for link, size in links.items() if link not in failed) for links, amounts in cuts)


def subsets(items, most):
    return (set(chosen) for size in range(most + 1) for chosen in combinations(items, size))
