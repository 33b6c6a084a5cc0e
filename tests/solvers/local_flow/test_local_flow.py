"""Both methods of `local_flow`, and their turns, on networks too large for brute force."""

import threading

import igraph
import networkx as nx
import numpy as np
import pytest
import specialists
from flow_families import genrmf, matching, photo, random_levels, scattered, volume

import cutnodes
from cutnodes.networks.merging import Directions
from cutnodes.networks.scale import INFINITE
from cutnodes.solvers.local_flow import acyclic, flow_calls
from cutnodes.solvers.local_flow.flow_calls import PAIR, Workspace
from cutnodes.solvers.local_flow.residual import Residual
from cutnodes.solvers.shared.interface import ARCS_SCANNED, RELABELS


def random_problem(seed):
    rng = np.random.default_rng(seed)
    nodes = int(rng.integers(2, rng.choice([8, 40, 300])))
    tails = rng.integers(0, nodes, int(nodes * rng.uniform(1, 6)))
    heads = (tails + rng.integers(-(reach := rng.choice([3, 9, nodes])), reach + 1, len(tails))) % nodes
    capacities = rng.integers(0, 10 ** rng.integers(1, 5, len(tails)) if seed % 3 else 3, len(tails))
    network = cutnodes.Network.from_edges(tails, heads, capacities, nodes=range(nodes), directed=seed % 2 == 0)
    terminals = rng.permutation(nodes)[: rng.integers(2, rng.choice([3, 9, nodes + 1]))]
    amounts = np.where(rng.random(len(terminals)) < rng.choice([0, 0.7]), rng.integers(0, 300), INFINITE)
    return network, terminals, amounts * np.resize([1, -1], len(terminals))


def assert_optimal(network, terminals, amounts, answer):
    """A feasible flow without cycles and a cut of the same value prove each other."""
    flow, side, tails, heads = answer.edge_flow, answer.side, network.tails, network.heads
    assert ((flow <= network.capacities) & (-flow <= network.backward)).all()
    sent = np.zeros(network.node_count, np.int64)
    np.add.at(sent, tails, flow)
    np.subtract.at(sent, heads, flow)
    assert not np.delete(sent, terminals).any() and sent[sent > 0].sum() == answer.value
    assert ((np.minimum(amounts, 0) <= sent[terminals]) & (sent[terminals] <= np.maximum(amounts, 0))).all()
    cut = network.capacities[side[tails] > side[heads]].sum() + network.backward[side[tails] < side[heads]].sum()
    assert int(cut) + sum(abs(amounts[(amounts > 0) != side[terminals]]).tolist()) == answer.value
    arcs = np.where(flow > 0, [tails, heads], [heads, tails])[:, flow != 0]
    assert igraph.Graph(network.node_count, arcs.T.tolist(), directed=True).is_dag()


@pytest.mark.parametrize("search_budget", [0, 12, 10**9], ids=["pseudoflow", "both", "paths"])
def test_each_method_proves_its_answer_and_leaves_nothing_behind(search_budget):
    relabels = 0
    for seed in range(400):
        network, terminals, amounts = random_problem(seed)
        workspace = Workspace(network)
        workspace.search_budget = search_budget
        for signed in (amounts, -amounts, amounts):
            answer = workspace.solve(terminals, signed, flows=True)
            assert_optimal(network, terminals, signed, answer)
        relabels += answer.work[RELABELS]
    assert (relabels == 0) == (search_budget == 10**9)


def test_parallel_edges_huge_capacities_and_stale_arrays():
    for seed in range(300):
        rng = np.random.default_rng(seed)
        nodes = int(rng.integers(2, rng.choice([6, 200])))
        tails = rng.integers(0, nodes, 4 * nodes, np.int32)
        heads = (tails + rng.integers(1, min(nodes, rng.choice([3, nodes])), len(tails), np.int32)) % nodes
        most = rng.choice([3, INFINITE // (10 * nodes)])
        forward, backward = rng.integers(0, most, (2, len(tails)))
        network = cutnodes.Network(range(nodes), tails, heads, forward, directions=Directions(backward))
        terminals = rng.permutation(nodes)[: rng.integers(2, nodes + 1)]
        amounts = np.where(rng.random(len(terminals)) < 0.8, rng.integers(0, most, len(terminals)), INFINITE)
        amounts *= rng.choice([1, -1], len(terminals))
        workspace = Workspace(network)
        for workspace.search_budget in (0, 5, 10**9):
            for array in (workspace.flow.forest, workspace.flow.queue, workspace.flow.orphans, *workspace.pseudo):
                array[:] = rng.integers(-2, 3, len(array))
            assert_optimal(network, terminals, amounts, workspace.solve(terminals, amounts, flows=True))


@pytest.mark.parametrize(
    ("make", "most_passes"),
    [
        pytest.param(lambda: photo(50, 200), 3, id="photo, light"),
        pytest.param(lambda: photo(1000, 300), 15, id="photo, heavy"),
        pytest.param(lambda: volume(60, 24), 15, id="volume"),
        pytest.param(lambda: matching(3, 10_000), 15, id="matching"),
        pytest.param(lambda: genrmf(8, 128), 15, id="genrmf"),
        pytest.param(lambda: random_levels(32, 256), 15, id="random levels, long"),
        pytest.param(lambda: random_levels(256, 32), 20, id="random levels, wide"),
        pytest.param(lambda: scattered(cutnodes.generate("road", n=10_000), 1), 4, id="scattered on roads"),
    ],
)
def test_the_usual_families_take_few_passes(make, most_passes):
    network, sources, sinks = make()
    terminals, amounts = np.array(sources + sinks), np.repeat(PAIR, [len(sources), len(sinks)])
    answer = Workspace(network).solve(terminals, amounts, flows=True)
    assert_optimal(network, terminals, amounts, answer)
    assert answer.work[ARCS_SCANNED] < most_passes * 2 * network.edge_count


def test_the_benchmark_holds_each_value_to_the_specialists(monkeypatch):
    pytest.importorskip("maxflow"), pytest.importorskip("thinhpf")
    for problem in (volume(15, 8), genrmf(3, 4), scattered(cutnodes.generate("road", n=400), 1)):
        assert list(specialists.measure(problem, 60)[1]) == ["BK", "HPF"]
    contract = specialists.contract
    monkeypatch.setattr(specialists, "contract", lambda problem: contract(problem)._replace(direct=-1))
    with pytest.raises(AssertionError, match="BK gives"):
        specialists.measure(matching(3, 20), 60)


def test_the_benchmark_skips_a_specialist_that_is_absent(monkeypatch, capsys):
    monkeypatch.setattr(specialists, "find_spec", lambda package: None)
    specialists.families({"small": lambda: matching(3, 20)}, 60)
    name, nodes, _, *others = capsys.readouterr().out.splitlines()[-1].strip("|").split("|")
    assert (name, nodes, others) == (" small ", " 42 ", ["  ", "  "])


def ring_with_hub(nodes):
    rng, ring = np.random.default_rng(1), np.arange(nodes)
    tied = np.flatnonzero(rng.random(nodes) < 0.2)
    tails, heads = np.concatenate((ring, tied)), np.concatenate(((ring + 1) % nodes, np.full(len(tied), nodes)))
    capacities = np.concatenate((rng.integers(900, 1100, nodes), np.ones_like(tied)))
    return cutnodes.Network.from_edges(tails, heads, capacities, nodes=range(nodes))


def band(nodes):
    rng, steps = np.random.default_rng(1), np.repeat(np.arange(1, 6), nodes - 5)
    tails = np.tile(np.arange(nodes - 5), 5)
    capacities = (np.exp(-steps / 3) * rng.uniform(0.9, 1, len(steps))).round(6)
    return cutnodes.Network.from_edges(tails, tails + steps, capacities, nodes=range(nodes))


@pytest.mark.parametrize("make", [ring_with_hub, band])
def test_what_stalls_one_method_takes_few_passes(make):
    network, terminals = make(20_000), np.array([6_000, 13_007])
    answer = Workspace(network).solve(terminals, PAIR, flows=True)
    assert_optimal(network, terminals, PAIR, answer)
    assert answer.work[ARCS_SCANNED] < 60 * 2 * network.edge_count


@pytest.mark.parametrize("hub_is", ["source", "sink", "neither"])
def test_no_turn_keeps_ctrl_c_waiting(monkeypatch, hub_is):
    network, turn, done = ring_with_hub(20_000), flow_calls._turn, [0]
    workspace = Workspace(network)

    def counted(*arguments):
        result = turn(*arguments)
        done.append(workspace.flow.state[ARCS_SCANNED])
        return result

    monkeypatch.setattr(flow_calls, "_turn", counted)
    ends = {"source": [20_000, 7], "sink": [7, 20_000], "neither": np.arange(40) * 499}[hub_is]
    workspace.solve(np.array(ends), np.resize(PAIR, len(ends)))
    assert np.diff(done).max() < 12 * 2 * network.edge_count


def test_the_work_follows_the_cut_and_not_the_network():
    graph = nx.barabasi_albert_graph(5_000, 4, seed=1)
    graph.add_edge("leaf", 4_000)
    network = cutnodes.Network.from_edges(*map(list, zip(*graph.edges, strict=True)))
    cut = cutnodes.max_flow(network, "leaf", 4_999)
    assert cut.value == 1 and cut.answer.work[ARCS_SCANNED] < network.edge_count / 10


def test_cancelling_cycles_can_be_resumed(monkeypatch):
    monkeypatch.setattr(acyclic, "STEPS_AT_ONCE", 1)
    for seed in range(60):
        network, terminals, amounts = random_problem(seed)
        workspace = Workspace(network)
        workspace.search_budget = 0
        assert_optimal(network, terminals, amounts, workspace.solve(terminals, amounts, flows=True))


def test_an_interrupted_flow_spoils_no_later_one(monkeypatch):
    network, turn = band(2_000), flow_calls._turn
    value = cutnodes.max_flow(network, 600, 1_300).value

    def interrupted(*arguments):
        turn(*arguments)
        Residual(*arguments[0]).residual[:] = 0
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(flow_calls, "_turn", interrupted)
        cutnodes.max_flow(network, 5, 1_900)
    assert cutnodes.max_flow(network, 600, 1_300).value == value


def test_threads_can_share_a_network():
    network = cutnodes.generate("grid", n=2_500)
    tree, pairs, found = cutnodes.cut_tree(network), [(node, 2_501 - node) for node in range(1, 200)], []

    def solve():
        found.append([cutnodes.max_flow(network, s, t).value for s, t in pairs])

    threads = [threading.Thread(target=solve) for _ in range(3)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert found == [[tree.flow(s, t) for s, t in pairs]] * 3
