"""One sweep in plain Python, drawn step by step: `python examples/draw_sweep.py docs/figures/sweep.png`."""

import sys
from collections.abc import Iterator
from typing import NamedTuple

import networkx as nx
from matplotlib.figure import Figure
from matplotlib.patches import Patch

EDGES = {"ra": 9, "rb": 7, "rc": 4, "ab": 3, "bc": 2, "ax": 2, "cy": 3, "xy": 9, "xz": 5, "yz": 1}
POSITIONS = {"r": (0, 0), "a": (1.5, 1), "b": (1.5, 0), "c": (1.5, -1), "x": (2.8, 1), "y": (2.8, -1), "z": (3.9, 0)}
COLOURS = {"sink": "#56B4E9", "source": "#E69F00", "in a pending cut": "#F0E442", "not reached yet": "white"}


class Step(NamedTuple):
    source: str
    sinks: set[str]
    pending: set[str]
    flow: int
    cut: set[str]


def sweep(graph: nx.Graph) -> Iterator[Step]:
    """Each flow is solved anew here, where the solver keeps one for the whole sweep."""
    degree = dict(graph.degree(weight="capacity"))
    pivot, *order = sorted(graph, key=degree.__getitem__, reverse=True)
    sinks: set[str] = {pivot}
    cuts: list[tuple[int, set[str]]] = []
    for node in order:
        if any(node in cut for _, cut in cuts):
            continue
        sinks = sinks.union(*(cut for value, cut in cuts if value >= degree[node]))
        joined = nx.compose(graph, nx.Graph((sink, "sinks") for sink in sinks))
        flow, (_, cut) = nx.minimum_cut(joined, "sinks", node)
        yield Step(node, sinks, set().union(*(cut for _, cut in cuts)) - sinks, flow, cut)
        cuts.append((flow, cut))


def draw(path: str) -> None:
    graph = nx.Graph((*ends, {"capacity": capacity}) for ends, capacity in EDGES.items())
    figure = Figure(figsize=(8, 5.2), layout="constrained")
    for number, (axes, step) in enumerate(zip(figure.subplots(2, 2).flat, sweep(graph), strict=True), 1):
        roles = dict.fromkeys(step.pending, "in a pending cut") | dict.fromkeys(step.sinks, "sink")
        roles[step.source] = "source"
        colours = [COLOURS[roles.get(node, "not reached yet")] for node in graph]
        is_cut = [(u in step.cut) != (v in step.cut) for u, v in graph.edges]
        looks = {"edge_color": ["#D55E00" if cut else "grey" for cut in is_cut], "width": [1 + 2 * c for c in is_cut]}
        nx.draw(graph, POSITIONS, axes, with_labels=True, node_color=colours, edgecolors="black", **looks)
        nx.draw_networkx_edge_labels(graph, POSITIONS, nx.get_edge_attributes(graph, "capacity"), rotate=False, ax=axes)
        degree, members = graph.degree(step.source, "capacity"), ", ".join(sorted(step.cut))
        outcome = "becomes a sink" if step.flow == degree else f"leaves the cut {{{members}}}"
        axes.set_title(f"{number}. {step.source} sends {step.flow} of {degree}, and {outcome}", fontsize=10)
    handles = [Patch(facecolor=colour, edgecolor="black", label=role) for role, colour in COLOURS.items()]
    handles.append(Patch(color="#D55E00", label="minimum cut"))
    figure.legend(handles=handles, loc="outside lower center", ncols=5, frameon=False)
    figure.savefig(path, dpi=110)


if __name__ == "__main__":
    draw(sys.argv[1] if sys.argv[1:] else "sweep.png")
