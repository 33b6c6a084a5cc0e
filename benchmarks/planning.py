"""Times `worst_outages` and `reinforce` beside the usual integer programmes in HiGHS, and `min_cuts` alone.

    python benchmarks/planning.py [--graphs FOLDER] [--limit SECONDS] [outages] [plans] [cuts]

Our time is that of the public function on a network that is already read. HiGHS gets its matrix ready-made, and must
prove its answer too. Every answer that it finishes is compared. Times are by the wall clock, since a long programme of
ours runs in another process. Absent files are skipped.
"""

import math
import time
from collections.abc import Iterator
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from command_line import new_parser, parse_with_tables
from scipy import sparse
from scipy.optimize import milp
from timer import header, in_turns, rounded, row

import cutnodes
from cutnodes import Network
from cutnodes.solvers.jit.step_budget import always_compile

PHILADELPHIA, COGENT = "Philadelphia_net.tntp.gz", "Cogentco.gml"
GERMANY = "scigrid-de-lines.csv", "scigrid-de-transformers.csv"

on_the_wall = partial(in_turns, seconds=5, clock=time.perf_counter)


class Case(NamedTuple):
    """An undirected network, and the sources and the sinks of a flow."""

    network: Network
    sources: list[Any]
    sinks: list[Any]

    def incidence(self) -> sparse.csr_array:
        """A row for each link, with 1 at its tail and -1 at its head."""
        links, shape = self.network.links, (self.network.link_count, self.network.node_count)
        ones = np.ones(shape[0]), np.arange(shape[0])
        tails, heads = (sparse.csr_array((ones[0], (ones[1], ends)), shape) for ends in (links.tails, links.heads))
        return tails - heads

    def roles(self) -> np.ndarray:
        """1 for a source, -1 for a sink, and 0 for the other nodes."""
        roles = np.zeros(self.network.node_count)
        roles[self.network.indices(self.sources)], roles[self.network.indices(self.sinks)] = 1, -1
        return roles

    def capacities(self) -> np.ndarray:
        return self.network.scale.amount(self.network.links.units).astype(float)


def philadelphia(folder: Path) -> Iterator[Case]:
    if (folder / PHILADELPHIA).is_file():
        yield Case(cutnodes.read(folder / PHILADELPHIA, directions="max"), [*range(1, 101)], [*range(1501, 1526)])


def germany(folder: Path) -> Iterator[Case]:
    """Lines and transformers, from the buses north of 53° to those south of 49°. The lines' shapes place the buses."""
    if not all((folder / name).is_file() for name in GERMANY):
        return
    links = pd.concat(pd.read_csv(folder / name, dtype={"bus0": str, "bus1": str}) for name in GERMANY)
    network, latitude = Network.from_edges(links["bus0"], links["bus1"], links["s_nom"]), {}
    for *buses, shape in links[["bus0", "bus1", "wkt_srid_4326"]].dropna().itertuples(index=False):
        points = shape.rstrip(")").split(",")
        for bus, point in zip(buses, (points[0], points[-1]), strict=True):
            latitude[bus.partition("_")[0]] = float(point.split()[-1])
    places = {bus: latitude.get(str(bus).partition("_")[0], math.nan) for bus in network.labels}
    yield Case(network, [bus for bus in places if places[bus] >= 53], [bus for bus in places if places[bus] <= 49])


def woods_model(case: Case, k: int) -> dict[str, Any]:
    """Wood (1993). Each node has a side, and a link between the sides counts or fails. Only failing is whole."""
    across, roles, links = case.incidence(), case.roles(), case.network.link_count
    one, zeros, ones = sparse.eye_array(links), np.zeros(links), np.ones(links)
    matrix = sparse.block_array([[across, -one, -one], [-across, -one, -one], [None, None, ones[None]]], format="csr")
    return {
        "c": np.concatenate((0 * roles, case.capacities(), zeros)),
        "integrality": np.concatenate((0 * roles, zeros, ones)),
        "bounds": (np.concatenate((roles > 0, zeros, zeros)), np.concatenate((roles >= 0, ones, ones))),
        "constraints": (matrix, -np.inf, np.concatenate((zeros, zeros, [k]))),
    }


def compact_model(case: Case, target: float) -> dict[str, Any]:
    """Each link has a flow of either sign, and may be doubled. That need add no more than the flow lacks today."""
    sent, roles, capacities = case.incidence().T.tocsr(), case.roles(), case.capacities()
    added = np.minimum(capacities, target - cutnodes.max_flow(*case).value)
    one, more, inner = sparse.eye_array(len(added)), sparse.diags_array(added), sent[np.flatnonzero(roles == 0)]
    total = sparse.csr_array(((roles > 0) @ sent)[None])
    matrix = sparse.block_array([[one, -more], [-one, -more], [inner, None], [total, None]], format="csr")
    balance, zeros, ones = np.append(np.zeros(inner.shape[0]), target), 0 * added, np.ones(len(added))
    least, most = (
        np.append(np.full(2 * len(added), -np.inf), balance),
        np.concatenate((capacities, capacities, balance)),
    )
    return {
        "c": np.append(zeros, ones),
        "integrality": np.append(zeros, ones),
        "bounds": (np.append(-capacities - added, zeros), np.append(capacities + added, ones)),
        "constraints": (matrix, least, most),
    }


def optima(models: list[dict[str, Any]], limit: float) -> list[float]:
    """Those that are proven, in order, within the limit for all."""
    end, found = time.perf_counter() + limit, []
    for model in models:
        result = milp(**model, options={"mip_rel_gap": 0, "time_limit": max(end - time.perf_counter(), 0)})
        if not result.success:
            break
        found.append(result.fun)
    return found


def beside_highs(ours: float, answers: list[float], models: list[dict[str, Any]], limit: float) -> tuple[str, str]:
    """The seconds of HiGHS, and their ratio to ours."""
    ((seconds, found),) = on_the_wall(partial(optima, models, limit))
    if not np.allclose(found, answers[: len(found)]):
        raise AssertionError(f"HiGHS has {found}, and we have {answers}")
    sign = "> " * (len(found) < len(models))
    return sign + rounded(seconds), sign + rounded(seconds / ours)


def outages(folder: Path, limit: float) -> None:
    header("the worst 1 to 5 outages", "links", "seconds", "in flows", "Wood's model, seconds", "over ours")
    for name, cases in (("German grid", germany(folder)), ("Philadelphia's roads", philadelphia(folder))):
        for case in cases:
            ours, flow = on_the_wall(partial(cutnodes.worst_outages, *case, 5), partial(cutnodes.max_flow, *case))
            models = [woods_model(case, k) for k in range(1, 6)]
            theirs = beside_highs(ours.seconds, ours.result["flow"].tolist(), models, limit)
            row(
                name,
                f"{case.network.link_count:,}",
                *map(rounded, (ours.seconds, ours.seconds / flow.seconds)),
                *theirs,
            )


def plans(folder: Path, limit: float) -> None:
    header("the fewest links to double", "target", "links", "seconds", "compact model, seconds", "over ours")
    questions = [("German grid", case, target) for case in germany(folder) for target in (16_000, 20_000)]
    questions += [("Philadelphia's roads", case, 380_000) for case in philadelphia(folder)]
    for name, case, target in questions:
        ((seconds, plan),) = on_the_wall(partial(cutnodes.reinforce, *case, target))
        theirs = beside_highs(seconds, [len(plan)], [compact_model(case, target)], limit)
        row(name, f"{target:,}", str(len(plan)), rounded(seconds), *theirs)


def cuts(folder: Path, _: float) -> None:
    header("minimal cuts", "cuts", "seconds", "with their links, seconds")
    nodes = np.arange(100_000)
    ring = Network.from_edges(nodes, np.roll(nodes, 1))
    questions = {
        "the first of a ring of 100,000 nodes": partial(cutnodes.min_cuts, ring),
        "the same, between opposite nodes": partial(cutnodes.min_cuts, ring, 0, 50_000),
    }
    if (folder / COGENT).is_file():
        questions[f"`{COGENT}`, below 3"] = partial(cutnodes.min_cuts, cutnodes.read(folder / COGENT), below=3)

    def first(ask: Any, attribute: str) -> list[Any]:
        return [getattr(cut, attribute) for cut in islice(ask(), 1000)]

    for name, ask in questions.items():
        values, edges = on_the_wall(partial(first, ask, "value"), partial(first, ask, "edges"))
        row(name, f"{len(values.result):,}", rounded(values.seconds), rounded(edges.seconds))


def main() -> None:
    parser = new_parser(__doc__)
    parser.add_argument("--limit", type=float, default=30, metavar="SECONDS", help="for HiGHS on one row")
    options = parse_with_tables(parser, outages, plans, cuts)
    always_compile()
    small = cutnodes.generate("grid", n=25)
    cutnodes.reinforce(small, 1, 25, cutnodes.max_flow(small, 1, 25).value + 1), list(cutnodes.min_cuts(small))
    for table in options.tables:
        table(options.graphs, options.limit)


if __name__ == "__main__":
    main()
