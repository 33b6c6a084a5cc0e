"""Each solver's colour and marker, the same in every figure as far as a panel's series can still be told apart."""

import itertools
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from matplotlib import rcParams, rcParamsDefault
from matplotlib.colors import to_hex, to_rgb


class Look(NamedTuple):
    colour: str
    marker: str = ""
    dashes: Any = "-"


#: More settings than this in one panel cannot be told apart.
MOST_SETTINGS = 12
DASHES = ("-", (0, (4, 1.5)), (0, (1, 1)), (0, (5, 1, 1, 1)), (0, (8, 2)), (0, (3, 1, 1, 1, 1, 1)))

# The colours are from the schemes for colour-blind readers of Okabe and Ito and of Paul Tol. Those have
# too few for all solvers, so a flow solver shares one with its counterpart for trees, in another panel.
_KNOWN = {
    name: Look(colour, marker)
    for names, colour, marker in (
        (("gus", "maxflow"), "#0072B2", "s"),
        (("cn", "maxflow_cn"), "#E69F00", "o"),
        (("cn_0", "maxflow_cn_0"), "#56B4E9", "s"),
        (("cn_1", "maxflow_cn_1"), "#D55E00", "o"),
        (("gh", "maxflow_full"), "#332288", "D"),
        (("cn_gh", "maxflow_cn_full"), "#CC79A7", "p"),
        (("sweep", "local_flow", "global_cut"), "#009E73", "h"),
        (("lemon", "lemon_preflow", "lemon_ni"), "#000000", "P"),
        (("igraph", "ortools"), "#882255", "d"),
        (("networkx", "scipy"), "#999933", "X"),
    )
    for name in names
}
_OWN_COLOURS = ("#AA4499", "#777777", "#117733", "#CC6677", "#44AA99")
_ALL_COLOURS = (*dict.fromkeys(look.colour for look in _KNOWN.values()), *_OWN_COLOURS)
#: Triangles that point up or down stand for bounds.
_MARKERS = "*<>osDPXpdh8"


def looks_of(solvers: Sequence[str], study_solvers: Sequence[str] = ()) -> list[Look]:
    """For one panel's series, which are of these solvers. No two share a colour or a marker while others are free.

    Users' solvers take further colours, in the order of the study. All do, if the study's style has its own.
    """
    names, cycle = dict.fromkeys([*study_solvers, *solvers]), rcParams["axes.prop_cycle"]
    if cycle != rcParamsDefault["axes.prop_cycle"] and "color" in cycle.keys:
        known, further = {}, [to_hex(colour) for colour in cycle.by_key()["color"]]
    else:
        known, further = _KNOWN, list(_OWN_COLOURS)
    own = map(Look, itertools.cycle(further), itertools.cycle(_MARKERS))
    usual = known | dict(zip((name for name in names if name not in known), own, strict=False))
    palette = list(dict.fromkeys([*(look.colour for look in known.values()), *further]))
    found: dict[int, Look] = {}
    # Each solver's first series chooses before any second one does.
    for repeat, place in sorted((solvers[:place].count(solver), place) for place, solver in enumerate(solvers)):
        colour, marker, _ = usual[solvers[place]]
        colours, markers = [look.colour for look in found.values()], [look.marker for look in found.values()]
        choice = palette if set(palette) - set(colours) else [*palette, *_ALL_COLOURS]
        found[place] = Look(
            _most_distinct(choice, colours) if colour in colours else colour,
            min(_MARKERS, key=markers.count) if marker in markers else marker,
            DASHES[repeat % len(DASHES)],
        )
    return [found[place] for place in range(len(solvers))]


def _most_distinct(palette: Sequence[str], taken: Sequence[str]) -> str:
    def nearness(colour: str) -> tuple[int, float]:
        return taken.count(colour), -min(math.dist(to_rgb(colour), to_rgb(other)) for other in taken)

    return min(palette, key=nearness)
