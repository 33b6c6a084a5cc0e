"""Times single flows and node cuts beside `maxflow` and other libraries, and prints tables in Markdown.

    python benchmarks/flows.py [--graphs FOLDER] [--limit SECONDS] [flows] [nodes] [memory]

A study times one pair on each network. This times many seeded pairs and sets, and compares every value. Our time is
that of the public function on a network that is already read. The others get their graph ready-made, with each set
contracted to one node. A time is the least processor time of up to three calls. Absent files and libraries are skipped.
"""

import multiprocessing
import time
import tracemalloc
from collections.abc import Iterator
from functools import partial
from multiprocessing.connection import Connection
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import networkx as nx
import numpy as np
from command_line import new_parser, parse_with_tables
from scipy.sparse import csgraph, csr_array
from timer import header, rounded, row, timed

import cutnodes
from cutnodes import Network
from cutnodes.experiments.peers import PEERS
from cutnodes.solvers.jit.step_budget import always_compile
from cutnodes.solvers.registry import SOLVERS
from cutnodes.solvers.shared.interface import Settings

OTHERS: dict[str, Any] = {
    "maxflow": SOLVERS["maxflow"],
    **{name: peer for name, peer in PEERS.items() if peer.kind == "flow"},
}
PHILADELPHIA = "Philadelphia_net.tntp.gz"
WITH_HUBS = ("email-Enron.txt.gz", "p2p-Gnutella31.txt", "PP-Pathways_ppi.csv.gz")
ROADS_AND_GRIDS = (PHILADELPHIA, "rome99.gr", "bcspwr10.mtx")
READING: dict[str, dict[str, Any]] = {
    PHILADELPHIA: {"directions": "sum"},
    "rome99.gr": {"directions": "max"},
    "p2p-Gnutella31.txt": {"directions": "max"},
}

#: The sources and the sinks of one flow, as node numbers.
Ends = tuple[list[int], list[int]]


def real(folder: Path, *names: str) -> Iterator[tuple[str, Network]]:
    for name in names:
        if (folder / name).is_file():
            yield f"`{name}`", cutnodes.read(folder / name, **READING.get(name, {}))


def band(nodes: int) -> Network:
    """Each node is tied to the next five, by capacities that fall with the distance."""
    tails = np.concatenate([np.arange(nodes - step) for step in range(1, 6)])
    steps = np.repeat(np.arange(1, 6), nodes - np.arange(1, 6))
    capacities = np.exp(-steps / 3) * np.random.default_rng(1).uniform(0.9, 1, len(steps))
    return Network.from_edges(tails, tails + steps, capacities.round(6), nodes=range(nodes))


def ring_with_hub(nodes: int) -> Network:
    """A heavy ring, a fifth of whose nodes have a light link to one hub."""
    ring, tied = np.arange(nodes), np.flatnonzero(np.random.default_rng(1).random(nodes) < 0.2)
    capacities = np.append(np.random.default_rng(1).integers(900, 1100, nodes), np.ones_like(tied))
    return Network.from_edges(np.append(ring, tied), np.append((ring + 1) % nodes, [nodes] * len(tied)), capacities)


def pairs(network: Network, count: int) -> list[Ends]:
    rng = np.random.default_rng(1)
    return [([s], [t]) for s, t in (rng.choice(network.node_count, 2, replace=False).tolist() for _ in range(count))]


def sets(network: Network) -> list[Ends]:
    """From 100 nodes to 25: twice scattered, and for each of three pairs the nodes nearest to its ends."""
    rng, size = np.random.default_rng(1), network.node_count
    found = [(nodes[:100], nodes[100:]) for nodes in (rng.choice(size, 125, replace=False).tolist() for _ in range(2))]
    graph = csr_array((np.ones(network.edge_count), (network.tails, network.heads)), shape=(size, size))
    for (s,), (t,) in pairs(network, 3):
        near_s, near_t = (csgraph.breadth_first_order(graph, end, False, False).tolist() for end in (s, t))
        found.append((near_s[:100], [node for node in near_t[:125] if node not in near_s[:100]][:25]))
    return found


def contracted(network: Network, ends: Ends) -> tuple[Network, Settings]:
    (sources, sinks), number = ends, np.arange(network.node_count)
    if len(sources) + len(sinks) > 2:
        number[sources], number[sinks] = sources[0], sinks[0]
        tails, heads = number[network.tails], number[network.heads]
        network = Network.from_edges(tails, heads, network.capacities, nodes=range(len(number)))
    return network, Settings(sources[0], sinks[0])


def time_other(other: Any, problems: list[tuple[Network, Settings]], results: Connection) -> None:
    for problem in problems:
        call = other.prepare(*problem)
        if problem is problems[0]:
            results.send("ready")
        seconds, result = timed(call, seconds=0.02)
        if not isinstance(result, int | float):
            result = (call.answer(result) if hasattr(call, "answer") else result).value
        results.send((seconds, result))


def lead_over(other: Any, problems: list[tuple[Network, Settings]], ours: list[tuple[float, int]], limit: float) -> str:
    """Its time over ours, as a geometric mean over the flows that it ends before the limit. If none, a bound."""
    if other in PEERS.values() and (other.missing() or any(other.refuses(network) for network, _ in problems)):
        return ""
    results, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(
        target=time_other, args=(other, problems, sender), daemon=True
    )
    process.start()
    sender.close()
    results.recv()
    deadline, ratios = time.monotonic() + limit, []
    for our_seconds, our_value in ours:
        if not results.poll(max(deadline - time.monotonic(), 0)):
            break
        seconds, value = results.recv()
        assert value == our_value, f"{other.name} gives {value}, and max_flow {our_value}"
        ratios.append(seconds / our_seconds)
    process.kill()
    process.join()
    if not ratios:
        return f"> {rounded(limit / ours[0][0])}"
    return rounded(geometric_mean(ratios)) + f" ({len(ratios)})" * (len(ratios) < len(ours))


def flows(folder: Path, limit: float) -> None:
    cases = [(name, network, pairs(network, 40)) for name, network in real(folder, *WITH_HUBS)]
    made = [(f"`{name}`, 40,000 nodes", cutnodes.generate(name, n=40_000)) for name in ("grid", "road")]
    for name, network in (*real(folder, *ROADS_AND_GRIDS), *made):
        cases += [(name, network, pairs(network, 40)), (name, network, sets(network))]
    cases.append(("band, 50,000 nodes", band(50_000), [([16_666], [33_340])]))
    cases.append(("ring with a hub, 100,000 nodes", ring := ring_with_hub(100_000), pairs(ring, 2)))
    header("network", "flows", "`max_flow`, ms", *(f"over {other.title}" for other in OTHERS.values()))
    for name, network, ends in cases:
        ours = []
        cutnodes.max_flow(network, network.labels[0], network.labels[1])
        for sides in ends:
            s, t = ([network.labels[node] for node in side] if side[1:] else network.labels[side[0]] for side in sides)
            seconds, cut = timed(partial(cutnodes.max_flow, network, s, t), seconds=0.02)
            ours.append((seconds, cut.answer.value))
        problems = [contracted(network, each) for each in ends]
        what = f"{len(ends)} {'set' if ends[0][0][1:] else 'pair'}{'s' * (len(ends) > 1)}"
        mean = rounded(1000 * geometric_mean(seconds for seconds, _ in ours))
        row(name, what, mean, *(lead_over(other, problems, ours, limit) for other in OTHERS.values()))


def nodes(folder: Path, limit: float) -> None:
    header("node connectivity of a 6-regular graph", "`min_node_cut`, s", "over NetworkX")
    for size in (1_000, 30_000):
        graph, lead = nx.random_regular_graph(6, size, seed=1), ""
        seconds, cut = timed(partial(cutnodes.min_node_cut, graph))
        if size == 1_000:
            theirs, value = timed(partial(nx.node_connectivity, graph, backend="networkx"))
            assert value == cut.value
            lead = rounded(theirs / seconds)
        row(f"{size:,} nodes", rounded(seconds), lead)


def memory(folder: Path, limit: float) -> None:
    header("peak bytes a link, of the network and one question", "value", "with flows")
    for name, network in [
        (f"`{name}`, 300,000 nodes", cutnodes.generate(name, n=300_000)) for name in ("grid", "road")
    ]:
        peaks = []
        for has_flows in (False, True):
            tracemalloc.start()
            copy = Network.from_edges(
                network.tails, network.heads, network.capacities, ids=np.arange(network.edge_count)
            )
            tracemalloc.reset_peak()
            cutnodes.max_flow(copy, 0, network.node_count // 2, flows=has_flows)
            peaks.append(f"{tracemalloc.get_traced_memory()[1] / copy.link_count:.0f}")
            tracemalloc.stop()
        row(name, *peaks)


def main() -> None:
    parser = new_parser(__doc__)
    parser.add_argument("--limit", type=float, default=2, metavar="SECONDS", help="for one library on one row")
    options = parse_with_tables(parser, flows, nodes, memory)
    always_compile()
    small = cutnodes.generate("grid", n=25)
    cutnodes.max_flow(small, 1, 25, flows=True), cutnodes.max_flow(small, 1, 25, "maxflow")
    cutnodes.min_node_cut(small)
    for table in options.tables:
        table(options.graphs, options.limit)


if __name__ == "__main__":
    main()
