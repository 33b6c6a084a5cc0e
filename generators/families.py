"""The table of families, and the way from a name and parameters to a network."""

import numpy as np

from cutnodes.generators import (
    cactus,
    complete,
    cycle,
    double_cycle,
    equal_degrees,
    grid,
    ladder,
    parted,
    path,
    published,
    random_graph,
    roads,
    testgen,
    tree,
    uneven,
    wheel,
)
from cutnodes.generators.family import CAPACITY_SPAN, AnyFamily, Family, Shape
from cutnodes.generators.parameters import Density, check_scale, check_shape, whole_number
from cutnodes.generators.stream import Stream
from cutnodes.networks.errors import InputError, unknown
from cutnodes.networks.network import Network

FAMILIES: dict[str, AnyFamily] = {
    "path": path.FAMILY,
    "tree": tree.FAMILY,
    "parted": parted.FAMILY,
    "cactus_path": cactus.PATH_FAMILY,
    "cactus_star": cactus.STAR_FAMILY,
    "test": testgen.FAMILY,
    "pathgen": published.PATH_FAMILY,
    "treegen": published.TREE_FAMILY,
    "wheel": wheel.FAMILY,
    "double_cycle": double_cycle.FAMILY,
    "ladder": ladder.FAMILY,
    "cycle": cycle.FAMILY,
    "grid": grid.FAMILY,
    "random": random_graph.FAMILY,
    "complete": complete.FAMILY,
    "road": roads.FAMILY,
    "road_zones": roads.ZONES_FAMILY,
    "mesh_log": uneven.MESH_FAMILY,
    "cubic_log": uneven.CUBIC_FAMILY,
    "clusters": uneven.CLUSTERS_FAMILY,
    "path_heavy": uneven.PATH_FAMILY,
    "tree_heavy": uneven.TREE_FAMILY,
    "even_wheel": equal_degrees.WHEEL_FAMILY,
    "bicycle_wheel": equal_degrees.BICYCLE_FAMILY,
    "ring_noise": equal_degrees.RING_FAMILY,
    "tours": equal_degrees.TOURS_FAMILY,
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
        whole_number("seed", seed, *FAMILIES[family].seeds)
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
    of `k`; pathgen and treegen are the published programs behind the first two. The others are wheel,
    double_cycle, ladder, cycle, grid, random and complete. Where the number of edges is free, give `m`, or a
    `density` d in percent for m = floor(n(n-1)d/200) + n. Random capacities are uniform in 1..100P.

    The hard families need only `n`: road, road_zones, mesh_log, cubic_log, clusters, path_heavy, tree_heavy,
    even_wheel, bicycle_wheel, ring_noise and tours.

    >>> network = generate("parted", n=1000, density=0.5, k=4)
    >>> network.node_count, network.edge_count
    (1000, 3497)
    """
    shape = check_parameters(family, n=n, k=k, m=m, density=density, P=P, seed=seed)
    generator = FAMILIES[family]
    if isinstance(generator, Family):
        edges, capacities = _edges_then_capacities(generator, shape, int(P), Stream(int(seed)))
    else:
        rows = generator.edges(shape, int(P), int(seed))
        rows = rows[rows[:, 0] != rows[:, 1]]
        edges, capacities = rows[:, :2], rows[:, 2]
    return _network(shape.n, edges, capacities)


def _edges_then_capacities(family: Family, shape: Shape, scale: int, stream: Stream) -> tuple[np.ndarray, np.ndarray]:
    edges = family.edges(shape, stream).astype(np.int64, copy=False)
    if family.fixed:
        return edges, family.fixed.capacities(shape, edges).astype(np.int64) * scale
    return edges, 1 + stream.below(CAPACITY_SPAN * scale, shape.m)


def _network(n: int, edges: np.ndarray, capacities: np.ndarray) -> Network:
    """Sort the pairs, and add up those that repeat."""
    pairs = edges.min(axis=1) * n + edges.max(axis=1)
    order = np.argsort(pairs)
    pairs = pairs[order]
    starts = np.flatnonzero(np.diff(pairs, prepend=-1))
    tails, heads = (ends.astype(np.int32) for ends in np.divmod(pairs[starts], n))
    return Network(range(1, n + 1), tails, heads, np.add.reduceat(capacities[order], starts))
