"""`pathgen` and `treegen` give what Goldberg and Tsioutsiouliklis's programs give."""

from collections import Counter

import igraph
import pytest

from cutnodes.generators.families import generate


@pytest.mark.parametrize(
    ("family", "m", "seed", "weight_sum", "largest_block"),
    [
        ("pathgen", 1399, 1, 110496, 643),
        ("pathgen", 1399, 2, 109521, 654),
        ("pathgen", 1399, 3, 108449, 672),
        ("treegen", 1549, 1, 125963, 707),
        ("treegen", 1549, 2, 128935, 738),
        ("treegen", 1549, 3, 126833, 736),
    ],
)
def test_figures_of_the_original_programs(family, m, seed, weight_sum, largest_block):
    network = generate(family, n=1000, k=250, m=m, seed=seed)
    graph = igraph.Graph(1000, zip(network.tails.tolist(), network.heads.tolist(), strict=True))
    assert max(graph.biconnected_components().sizes()) == largest_block
    assert sum(graph.gomory_hu_tree(network.capacities.tolist()).es["flow"]) == weight_sum


def one_draw_at_a_time(family, n, k, m, P, seed):
    def draw(most):
        nonlocal seed
        seed = 16807 * seed % (2**31 - 1)
        return 1 + seed % most

    for _ in range(n):
        draw(1)
    capacities = Counter()
    for node in range(2, n + 1):
        on_path = family == "pathgen" and node <= k + 1
        parent = node - 1 if on_path else draw(k if family == "pathgen" else (node - 2) % k + 1)
        capacities[parent, node] += draw(100 * P)
    for _ in range(m - (n - 1)):
        while len(ends := {draw(n), draw(n)}) == 1:
            pass
        capacities[min(ends), max(ends)] += draw(100)
    return sorted((*pair, capacity) for pair, capacity in capacities.items())


@pytest.mark.parametrize("family", ["pathgen", "treegen"])
@pytest.mark.parametrize(("n", "k", "m", "P"), [(2, 2, 1, 1), (6, 6, 15, 1), (9, 1, 30, 7), (40, 12, 700, 1000)])
def test_batches_of_draws_equal_single_ones(family, n, k, m, P):
    for seed in (1, 2, 2**31 - 2):
        assert generate(family, n=n, k=k, m=m, P=P, seed=seed).edges() == one_draw_at_a_time(family, n, k, m, P, seed)
