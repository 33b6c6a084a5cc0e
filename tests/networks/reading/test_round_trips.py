"""What other programs write is read back as that network or refused, and following a refusal's advice reads it."""

import csv
import io
import json
import math
import random
from typing import NamedTuple

import igraph
import networkx as nx
import pandas as pd
import pytest
import scipy.io

from cutnodes.networks.errors import InputError

LABELS = [
    lambda node: node,
    lambda node: node + 1,
    lambda node: 100 + 7 * node,
    lambda node: "abcdefghijkl"[node],
    lambda node: f"Bus {node}",
    lambda node: f"{node}_220kV",
    lambda node: f"x|{node}",
    lambda node: f"Köln;{node}",
    lambda node: f"Smith, {node}",
    lambda node: ["'s-Hertogenbosch", "L'Aquila", "NA", "R&D", "a b"][node % 5] + "i" * (node // 5),
]
EXTRAS = {
    "voltage": lambda pick: pick(["380;220", "380;110"]),
    "modes": lambda pick: pick(["walk;bike", "walk;bike;auto", "walk"]),
    "tags": lambda pick: pick(["a|b", "c|d"]),
    "geometry": lambda pick: pick(["LINESTRING(0 0,1 1)", "LINESTRING(1 1,2 2,3 3)"]),
    "carrier": lambda pick: None,
    "comment": lambda pick: pick([None, 'the "old" line', "new, in 2020"]),
    "length": lambda pick: pick([12.5, 250.25, 31.75]),
    "type": lambda pick: pick(["ac", "dc"]),
    "year": lambda pick: pick([1999, 2020]),
}
NAMES = [("source", "target", "capacity"), ("bus0", "bus1", "s_nom"), ("u", "v", "weight"), ("a", "b", "MW")]
DELIMITERS = {",": "comma", ";": "semicolon", "\t": "tab", "|": "|", " ": "space"}


class Written(NamedTuple):
    """`truth` has the value that each option should have, for a refusal that asks for it."""

    content: str | bytes
    graph: nx.Graph
    truth: dict


def random_graph(generator):
    size = generator.randint(3, 12)
    graph = nx.gnm_random_graph(size, generator.randint(size - 1, 2 * size), generator.randrange(10**6))
    graph.remove_nodes_from(list(nx.isolates(graph)))
    divisor = generator.choice([1, 1, 4, 10])
    for _, _, attributes in graph.edges(data=True):
        attributes["weight"] = generator.randint(1, 400) / divisor if divisor > 1 else generator.randint(1, 40)
    return nx.relabel_nodes(graph, generator.choice(LABELS))


def table(generator, graph):
    source, target, capacity = generator.choice(NAMES)
    frame = pd.DataFrame(graph.edges(data="weight"), columns=[source, target, capacity])
    has_header = generator.random() < 0.75
    for name in generator.sample(sorted(EXTRAS), generator.choice([0, 1, 1, 2, 3])):
        position = generator.choice([0, 2, len(frame.columns), len(frame.columns)])
        frame.insert(position, name, [EXTRAS[name](generator.choice) for _ in range(len(frame))])
    if generator.random() < 0.3:
        frame.insert(0, "name", range(1, len(frame) + 1))
    ends = (source, target, capacity)
    chosen = ends if has_header else [frame.columns.get_loc(name) + 1 for name in ends]
    truth = dict(zip(("source", "target", "capacity"), chosen, strict=True))
    return frame, {**truth, "header": has_header, "format": "edgelist", "decimal": "point"}


def by_pandas(generator, graph):
    frame, truth = table(generator, graph)
    delimiter = generator.choice(",,;\t|")
    decimal = generator.choice(".,") if delimiter == ";" else "."
    index = truth["header"] and generator.random() < 0.3
    text = frame.to_csv(sep=delimiter, decimal=decimal, header=truth["header"], index=index)
    return Written(text, graph, {**truth, "delimiter": DELIMITERS[delimiter], "decimal": decimal})


def by_csv(generator, graph):
    frame, truth = table(generator, graph)
    delimiter, stream = generator.choice(",;\t|"), io.StringIO()
    quoting = generator.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC])
    writer = csv.writer(stream, delimiter=delimiter, quoting=quoting, quotechar=generator.choice('""\''))
    writer.writerows([frame.columns] * truth["header"] + frame.to_numpy(object).tolist())
    return Written(stream.getvalue(), graph, {**truth, "delimiter": DELIMITERS[delimiter]})


def as_matrix(generator, graph):
    header, index, delimiter = generator.random() < 0.6, generator.random() < 0.6, generator.choice(",;\t")
    frame = nx.to_pandas_adjacency(
        graph, dtype=float, nonedge=generator.choice([0, 0, math.nan]) if header and index else 0
    )
    if not header and not index:
        graph = nx.convert_node_labels_to_integers(graph, 1)
    text = frame.to_csv(sep=delimiter, header=header, index=index)
    return Written(text, graph, {"format": "matrix", "delimiter": DELIMITERS[delimiter], "header": header})


def by_networkx(generator, graph):
    stream, delimiter = io.BytesIO(), generator.choice(" ,\t")
    way = generator.choice(["edgelist", "weighted_edgelist", "gml", "graphml", "gexf", "pajek", "json"])
    extra = generator.choice(["voltage", "modes", "geometry", "type"])
    nx.set_edge_attributes(graph, {edge: EXTRAS[extra](generator.choice) for edge in graph.edges}, extra)
    if way == "json":
        return Written(json.dumps(nx.node_link_data(graph, edges=generator.choice(["edges", "links"]))), graph, {})
    if way.endswith("edgelist"):
        # NetworkX has no quotes, so it cannot write such a label either.
        delimiter = "\t" if any(delimiter in str(node) for node in graph) else delimiter
        getattr(nx, f"write_{way}")(graph, stream, delimiter=delimiter)
        truth = {"source": 1, "target": 2, "format": "edgelist", "delimiter": DELIMITERS[delimiter]}
        return Written(stream.getvalue(), graph, truth)
    getattr(nx, f"write_{way}")(nx.relabel_nodes(graph, str), stream)
    return Written(stream.getvalue(), graph, {})


def by_igraph(generator, graph, path):
    copy = igraph.Graph.TupleList([(str(u), str(v), w) for u, v, w in graph.edges(data="weight")], weights=True)
    way = generator.choice(["graphml", "gml", "pajek", "ncol", "adjacency"])
    if way in ("pajek", "adjacency") or not all(name.isascii() and " " not in name for name in copy.vs["name"]):
        del copy.vs["name"]
        first = int(way in ("pajek", "adjacency"))
        graph = nx.Graph((edge.source + first, edge.target + first, {"weight": edge["weight"]}) for edge in copy.es)
        graph = nx.relabel_nodes(graph, "n{}".format) if way == "graphml" else graph
    options = {"adjacency": {"attribute": "weight"}, "ncol": {"names": "name" if copy.vs.attributes() else None}}
    getattr(copy, f"write_{way}")(str(path), **options.get(way, {}))
    truth = {"format": "matrix" if way == "adjacency" else "edgelist", "delimiter": "space", "source": 1, "target": 2}
    return Written(path.read_bytes(), graph, truth)


def by_scipy(generator, graph):
    graph, stream = nx.convert_node_labels_to_integers(graph, 1), io.BytesIO()
    matrix = nx.to_scipy_sparse_array(graph)
    if matrix.dtype.kind == "i":
        matrix = matrix.astype(generator.choice(["uint8", "uint32", "uint64", "int64"]))
    symmetry = generator.choice(["general", "symmetric"])
    scipy.io.mmwrite(stream, generator.choice([matrix, matrix.toarray()]), symmetry=symmetry)
    return Written(stream.getvalue(), graph, {})


def pairs(edges):
    return {frozenset((str(u), str(v))): capacity for u, v, capacity in edges}


def read_as_advised(parse, written):
    """The network, after giving only the options that refusals ask for; and how many refusals there were."""
    options = {}
    for refusals in range(6):
        try:
            return parse(written.content, **options), refusals
        except InputError as error:
            asked = {key: value for key, value in written.truth.items() if f"--{key}" in str(error)}
            assert asked.keys() - options.keys(), (written.content, options, str(error))
            options |= asked
    raise AssertionError(written.content)


@pytest.mark.parametrize("write", [by_pandas, by_csv, as_matrix, by_networkx, by_igraph, by_scipy])
def test_a_written_network_comes_back(parse, tmp_path, write):
    at_once = 0
    for seed in range(150):
        generator = random.Random(seed)
        written = write(generator, random_graph(generator), *[tmp_path / "net"] * (write is by_igraph))
        network, refusals = read_as_advised(parse, written)
        assert pairs(network.edges()) == pairs(written.graph.edges(data="weight")), (written.content, network)
        assert network.node_count == len(written.graph)
        at_once += not refusals
    assert at_once >= 30
