"""The arguments that several commands share.

The names of the families are spelled out, since their table imports NumPy. A test holds them equal.
"""

from argparse import ArgumentParser

from cutnodes.networks.reading.format_table import FORMATS
from cutnodes.solvers.registry import DEFAULT_FLOW_SOLVER, DEFAULT_TREE_SOLVER, Kind, names_of

FAMILIES_HELP = (
    "the paper's path, tree, parted, cactus_path, cactus_star, test; "
    "or pathgen, treegen, wheel, double_cycle, ladder, cycle, grid, random, complete, road, road_zones, mesh_log, "
    "cubic_log, clusters, path_heavy, tree_heavy, even_wheel, bicycle_wheel, ring_noise, tours"
)
PAIRS_HELP = "a file with two nodes on each line, or - for standard input"

#: The --format of a tree that `cutnodes tree` printed.
TREE_FORMAT = "tree"

#: Each option of `read`, with its placeholder and its help.
READING = {
    "format": ("NAME", f"{', '.join(FORMATS)}; or {TREE_FORMAT}, for the CSV that `cutnodes tree` prints"),
    "source": ("COLUMN", "the column of an edge's one end: a name, or a position from 1"),
    "target": ("COLUMN", "the column of its other end"),
    "capacity": ("COLUMN|none", "the column or attribute of the capacities, or a product such as 'capacity*lanes'"),
    "reverse_capacity": ("COLUMN|none", "the same from target to source; its sign is ignored"),
    "id": ("COLUMN|row|none", "what names each link; row makes each row a link, and none counts a bare pair once"),
    "directions": ("keep|min|max|sum", "rows are one-way: keep them so, or combine the two directions of a pair"),
    "one_way": ("COLUMN|none", "the column or attribute that says which links are one-way"),
    "in_service": ("COLUMN|none", "the column or attribute that says which links are in service"),
    "look_alikes": ("keep|merge", "whether labels such as Bonn and BONN are two nodes or one"),
    "label": ("ATTRIBUTE|id", "what names the nodes in GraphML, GML, GEXF, JSON and Pajek"),
    "header": ("yes|no", "whether an edge list has a header"),
    "delimiter": ("NAME", "comma, semicolon, tab, space, or one character"),
    "decimal": ("point|comma", "the decimal mark"),
    "encoding": ("NAME", "if it is not UTF-8: such as cp1252, for Excel's plain CSV"),
    "missing": ("VALUE", "the capacity of the edges that have none: a number, 0 or inf"),
    "sheet": ("NAME", "a workbook's sheet: a name, or a position from 1"),
    "relation": ("NAME|all", "a Pajek file's relation: a name or a number"),
}


def add_input(command: ArgumentParser, name: str = "FILE") -> None:
    command.add_argument("file", metavar=name, help="a network, a saved tree, or - for standard input")
    reading = command.add_argument_group(f"reading {name} (needed only where a refusal asks for one)")
    for option, (placeholder, text) in READING.items():
        choices = ("yes", "no") if option == "header" else None
        reading.add_argument(f"--{option.replace('_', '-')}", metavar=placeholder, help=text, choices=choices)


def add_sides(command: ArgumentParser, meaning: str, has_amounts: bool = True) -> None:
    """Two nodes, or --from and --to."""
    command.add_argument("ends", nargs="*", metavar="S T", help=meaning)
    for flag, role, amount in (("--from", "sources", "supply"), ("--to", "sinks", "demand")):
        text = f"the {role}: names, ranges such as 1-30, or a file with a node on each line"
        text += f" and perhaps its {amount}" * has_amounts
        command.add_argument(flag, dest=role, nargs="+", action="extend", metavar="NODES", help=text)


def add_links(command: ArgumentParser, text: str) -> None:
    command.add_argument("--links", action="store_true", help=text)


def add_solving(command: ArgumentParser, kind: Kind) -> None:
    default = DEFAULT_TREE_SOLVER if kind == "tree" else DEFAULT_FLOW_SOLVER
    command.add_argument("--solver", metavar="NAME", help=f"{', '.join(names_of(kind))} (default: {default})")
    if kind == "tree":
        add_threads(command)


def add_threads(command: ArgumentParser) -> None:
    command.add_argument("--threads", type=int, metavar="N", help="for sweep (default: all cores)")


def add_threshold(command: ArgumentParser) -> None:
    command.add_argument(
        "--threshold",
        type=float,
        metavar="SHARE",
        help="a cn solver splits unless a block has more than this share of the nodes (default: 0.8)",
    )


def add_output(command: ArgumentParser, has_json: bool = True) -> None:
    if has_json:
        command.add_argument("--json", action="store_true", help="print JSON, for scripts")
    command.add_argument("-o", "--output", metavar="OUT", help="write to this file, whole or not at all")
