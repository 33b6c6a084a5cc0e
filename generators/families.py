"""The table of families, and the way from a name and parameters to a network."""

import numpy as np

from cutnodes.generators import (
    cactus,
    complete,
    cycle,
    double_cycle,
    grid,
    ladder,
    parted,
    path,
    random_graph,
    testgen,
    tree,
    wheel,
)
from cutnodes.generators.family import CAPACITY_SPAN, Family, Shape
from cutnodes.generators.parameters import Density, check_scale, check_shape, whole_number
from cutnodes.generators.stream import Stream
from cutnodes.networks.errors import InputError, unknown
from cutnodes.networks.network import Network

FAMILIES: dict[str, Family] = {
    "path": path.FAMILY,
    "tree": tree.FAMILY,
    "parted": parted.FAMILY,
    "cactus_path": cactus.PATH_FAMILY,
    "cactus_star": cactus.STAR_FAMILY,
    "test": testgen.FAMILY,
    "wheel": wheel.FAMILY,
    "double_cycle": double_cycle.FAMILY,
    "ladder": ladder.FAMILY,
    "cycle": cycle.FAMILY,
    "grid": grid.FAMILY,
    "random": random_graph.FAMILY,
    "complete": complete.FAMILY,
}


def check_parameters(
    family: str,
    *,
    n: int | None = None,
    k: int | None = None,
    m: int | None = None,
    density: Density | None = None,
    P: int = 1,
    seed: int = 1,
) -> Shape:
    """Refuse what `generate` would refuse, without generating. Returns the instance's sizes."""
    if not isinstance(family, str) or family not in FAMILIES:
        raise unknown("family", family, FAMILIES)
    try:
        shape = check_shape(FAMILIES[family], n, k, m, density)
        check_scale(FAMILIES[family], shape, P)
        whole_number("seed", seed, 0, 2**63 - 1)
    except InputError as error:
        raise InputError(f"family {family!r}: {error}") from None
    return shape


def generate(
    family: str,
    *,
    n: int,
    k: int | None = None,
    m: int | None = None,
    density: Density | None = None,
    P: int = 1,
    seed: int = 1,
) -> Network:
    """A connected network on the nodes 1..n. The same parameters give the same network everywhere.

    The paper's families are path, tree, parted, cactus_path, cactus_star and test, each with its own meaning
    of `k`. The others are wheel, double_cycle, ladder, cycle, grid, random and complete. Where the number of
    edges is free, give `m`, or a `density` d in percent for m = floor(n(n-1)d/200) + n. Random capacities
    are uniform in 1..100P.

    >>> network = generate("parted", n=1000, density=0.5, k=4)
    >>> network.node_count, network.edge_count
    (1000, 3497)
    """
    shape = check_parameters(family, n=n, k=k, m=m, density=density, P=P, seed=seed)
    generator, stream = FAMILIES[family], Stream(int(seed))
    edges = generator.edges(shape, stream).astype(np.int64, copy=False)
    if generator.fixed:
        capacities = generator.fixed.capacities(shape, edges).astype(np.int64) * int(P)
    else:
        capacities = 1 + stream.below(CAPACITY_SPAN * int(P), shape.m)
    tails, heads = edges.min(axis=1), edges.max(axis=1)
    order = np.argsort(tails * shape.n + heads)
    return Network(
        range(1, shape.n + 1), tails[order].astype(np.int32), heads[order].astype(np.int32), capacities[order]
    )
