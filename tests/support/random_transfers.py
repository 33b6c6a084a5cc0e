"""Tiny networks with parallel, one-way and infinite links and with zones, and their flows by brute force."""

import math
import random
from dataclasses import replace
from fractions import Fraction
from itertools import product
from typing import NamedTuple

import numpy as np

from cutnodes.networks.network import build_network, list_edges
from cutnodes.networks.options import Options

PALETTES = [(1,), (0, 1, 2, 3), (1, 1, 50), (0.5, 1.25, 3), (1, 2, 7, math.inf), (1, 10**6, 10**15), range(100)]


class Case(NamedTuple):
    """`links` are (u, v, capacity, is_arc), and their ids are their positions."""

    nodes: int
    links: list
    zones: list
    s: object
    t: object

    def network(self):
        sources, targets, capacities, is_arc = ([link[part] for link in self.links] for part in range(4))
        listing = list_edges(sources, targets, capacities, range(self.nodes))
        zones = np.array(self.zones) if self.zones else None
        return build_network(replace(listing, directed=np.array(is_arc, bool), zones=zones), Options())

    def amounts(self):
        """The supplies and the demands."""
        ends = (end if isinstance(end, list | set | dict) else [end] for end in (self.s, self.t))
        return [end if isinstance(end, dict) else dict.fromkeys(end, math.inf) for end in ends]

    def open_arcs(self):
        """(position, u, v, capacity) for each way in which flow may take a link."""
        supplies, demands = self.amounts()
        ways = [(position, u, v, capacity) for position, (u, v, capacity, _) in enumerate(self.links)]
        ways += [(position, v, u, capacity) for position, u, v, capacity in ways if not self.links[position][3]]
        return [
            (position, u, v, capacity)
            for position, u, v, capacity in ways
            if u != v and (u not in self.zones or u in supplies) and (v not in self.zones or v in demands)
        ]

    def cut_value(self, side, arcs=None):
        supplies, demands = self.amounts()
        parts = [capacity for _, u, v, capacity in arcs or self.open_arcs() if u in side and v not in side]
        parts += [supply for node, supply in supplies.items() if node not in side]
        return sum(parts + [demand for node, demand in demands.items() if node in side])

    def max_flow(self):
        arcs = self.open_arcs()
        sides = ({node for node, bit in enumerate(bits) if bit} for bits in product((0, 1), repeat=self.nodes))
        return min(self.cut_value(side, arcs) for side in sides)


def random_case(seed, most_nodes=7, with_amounts=True, overlapping=False):
    """All numbers are exact as floats. If `overlapping`, some nodes have both a supply and a demand."""
    rng = random.Random(seed)
    nodes, palette, arc_share = rng.randint(2, most_nodes), rng.choice(PALETTES), rng.choice([0, 0, 0.5, 1])
    links = [
        (rng.randrange(nodes), rng.randrange(nodes), rng.choice(palette), rng.random() < arc_share)
        for _ in range(rng.randint(1, rng.choice([2, 4]) * nodes))
    ]
    order, border = rng.sample(range(nodes), nodes), rng.randint(1, nodes - 1)
    amounts = [0, 1, 4, 60, math.inf, *[0.25, Fraction(5, 2)] * (10**15 not in palette)]

    def end(members):
        members, form = members[: rng.randint(1, 3)], rng.randrange(3 + 2 * with_amounts)
        return (
            [members[0], members, set(members)][form] if form < 3 else {node: rng.choice(amounts) for node in members}
        )

    zones = rng.sample(range(nodes), rng.randint(1, nodes // 2)) if seed % 4 == 0 else []
    s, t = end(order[:border]), end(order[border:])
    if overlapping:
        both = [node for node in order[: rng.randint(1, nodes)] if node not in zones]
        t = {**Case(nodes, links, zones, s, t).amounts()[1], **{node: rng.choice(amounts[:4]) for node in both}}
    return Case(nodes, links, zones, s, t)
