"""A solver and a generator of one's own, written against the public library. own_solver.yaml runs them."""

import random

import cutnodes


def peel_leaves(network: cutnodes.Network) -> list[tuple]:
    """A cut tree. A leaf's only edge is a tree edge as it stands, so Gusfield's method gets only the rest."""
    neighbours: dict = {node: {} for node in network.labels}
    for one, other, capacity in network.edges():
        neighbours[one][other] = neighbours[other][one] = capacity

    tree = []
    leaves = [node for node, around in neighbours.items() if len(around) == 1]
    for leaf in leaves:
        if neighbours[leaf]:  # the last node of a peeled component stays
            [(stem, capacity)] = neighbours.pop(leaf).items()
            tree.append((leaf, stem, capacity))
            del neighbours[stem][leaf]
            if len(neighbours[stem]) == 1:
                leaves.append(stem)

    edges = [edge for edge in network.edges() if edge[0] in neighbours and edge[1] in neighbours]
    sources, targets, capacities = ([edge[part] for edge in edges] for part in range(3))
    core = cutnodes.Network.from_edges(sources, targets, capacities, nodes=neighbours)
    return tree + cutnodes.cut_tree(core, solver="gus").edges()


def ring_with_branches(n: int, seed: int, ring_share: float) -> cutnodes.Network:
    """A ring on a share of the nodes. Each other node hangs on an earlier one."""
    chance = random.Random(seed)
    ring = max(3, int(n * ring_share))
    targets = [(node + 1) % ring if node < ring else chance.randrange(node) for node in range(n)]
    return cutnodes.Network.from_edges(range(n), targets, [chance.randint(1, 100) for _ in range(n)])
