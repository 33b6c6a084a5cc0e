"""Tiny networks, and their true flows from trying every cut."""

import math
import random
from fractions import Fraction
from itertools import combinations, product

import cutnodes

CAPACITIES = (
    [0, 1, 1, 2],
    [1, 2, 3, 5, 8, 13],
    [Fraction(1, 10), Fraction(2, 10), Fraction(3, 10), 1],
    [0, 1, 2, Fraction(5, 2), math.inf],
)


class Tiny:
    """A seeded network that is rich in ties, zeros, components and infinite edges."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.nodes = [f"n{node}" for node in range(self.random.randint(2, 7))]
        self.pairs = list(combinations(self.nodes, 2))
        self.values = CAPACITIES[seed % len(CAPACITIES)]
        joined = self.random.sample(self.pairs, self.random.randint(0, len(self.pairs)))
        self.capacities = {pair: self.random.choice(self.values) for pair in joined}
        sources, targets = ([pair[end] for pair in joined] for end in (0, 1))
        self.network = cutnodes.Network.from_edges(sources, targets, self.capacities.values(), nodes=self.nodes)

    def cut(self, side, changed=None):
        capacities = self.capacities | (changed or {})
        return sum(capacity for (u, v), capacity in capacities.items() if (u in side) != (v in side))

    def flows(self, changed=None):
        flows = dict.fromkeys(self.pairs, math.inf)
        for chosen in product((False, True), repeat=len(self.nodes) - 1):
            side = {node for node, inside in zip(self.nodes[1:], chosen, strict=True) if inside}
            cut = self.cut(side, changed)
            for u, v in self.pairs:
                if (u in side) != (v in side) and cut < flows[u, v]:
                    flows[u, v] = cut
        return flows
