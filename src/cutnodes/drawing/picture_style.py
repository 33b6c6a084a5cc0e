"""What all pictures of networks share: colours, wording, and how they are saved."""

import io
import math
import os
import textwrap
import warnings
from pathlib import Path
from typing import Any

from matplotlib import rc_context, rcParams
from matplotlib.figure import Figure

from cutnodes.networks.errors import InputError, counted
from cutnodes.networks.network import Network
from cutnodes.networks.safe_writing import atomic_write

FORMATS = ("png", "pdf", "svg")

# Okabe and Ito's colours, which colour-blind readers tell apart. Vermilion is kept for the cut.
BLOCK_COLOURS = ("#0072B2", "#009E73", "#CC79A7", "#56B4E9", "#E69F00")
CUT_COLOUR, SIDE_COLOUR, PLAIN_COLOUR, INK = "#D55E00", "#F0E442", "#999999", "#222222"

#: Labels are text, whatever the caller's own settings make of a dollar sign or a backslash.
PLAIN_TEXT: dict[str, Any] = {"parse_math": False, "usetex": False}


class Picture(Figure):
    """A figure that a notebook shows even before anything has loaded pyplot."""

    def _repr_png_(self) -> bytes:
        stream = io.BytesIO()
        self.savefig(stream, format="png")
        return stream.getvalue()


def picture_format(path: str | os.PathLike[str]) -> str:
    ending = Path(path).suffix.lower().removeprefix(".")
    if ending not in FORMATS:
        raise InputError(f"cannot draw into {os.fspath(path)}: the name must end in .png, .pdf or .svg")
    return ending


def save_picture(figure: Figure, path: str | os.PathLike[str]) -> None:
    # SVG keeps labels as text, so that they can be searched and the viewer supplies the letters.
    with atomic_write(path, "wb") as stream, rc_context({"svg.fonttype": "none"}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        figure.savefig(stream, format=picture_format(path), dpi=150)


def bold() -> str:
    """A font that stands in for other scripts often has no bold face, and Matplotlib would complain."""
    return "bold" if len(rcParams["font.family"]) == 1 else "normal"


def rounded(value: float, unit: str = "") -> str:
    """Five significant digits, or all before the point."""
    if value == math.inf:
        return "∞"
    text = f"{value:,.0f}" if 1e4 <= abs(value) < 1e15 else f"{value:,.5g}"
    return f"{text} {unit}" if unit else text


def printable(text: object) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in str(text))


def wrapped(text: str, width: int) -> str:
    """Its own line breaks stay."""
    return "\n".join(textwrap.fill(printable(line), width) for line in text.splitlines())


def short(label: object, most: int = 20) -> str:
    text = printable(label)
    return text if len(text) <= most else f"{text[: most - 1]}…"


def node_name(network: Network, node: int) -> str:
    """Where ids name the nodes, people know them by a label that is theirs alone."""
    alias = network.aliases[node] if node < len(network.aliases) else ""
    return short(alias if alias and network.aliases.count(alias) == 1 else network.labels[node])


def end_title(network: Network, nodes: list[int]) -> str:
    """One end of a flow."""
    return " and ".join(node_name(network, node) for node in nodes) if len(nodes) < 3 else counted(len(nodes), "node")
