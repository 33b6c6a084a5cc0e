"""What a user's program prints.

    a U V CAPACITY       an edge of a cut tree
    s VALUE              the value of a flow or a global cut
    n NODE...            nodes on the source's side, or on either side of a global cut
    c metric NAME VALUE  a metric

Other lines that start with the word `c` or `p`, and empty ones, are passed over.
"""

import re
from collections import defaultdict
from decimal import Decimal

from cutnodes.experiments.measure.own_solver import cut_answer, tree_answer
from cutnodes.experiments.measure.protocol import Failure
from cutnodes.networks.errors import shown
from cutnodes.networks.network import Network
from cutnodes.solvers.shared.interface import FlowAnswer, TreeAnswer

_METRIC = re.compile(rb"^[ \t]*c[ \t]+metric[ \t].*", re.MULTILINE)
_NUMBER = re.compile(rb"[-+]?([0-9]{1,30}\.?[0-9]{0,30}|\.[0-9]{1,30})([eE][-+]?[0-9]{1,3})?")
_TREE_FORM, _CUT_FORM = "lines `a U V CAPACITY`", "one line `s VALUE` and lines `n NODE`"


def read_metrics(output: bytes) -> dict[str, float]:
    """Of a metric that is printed several times, the last value counts."""
    metrics = {}
    for found in _METRIC.finditer(output):
        try:
            _, _, name, value = found[0].split()
            metrics[name.decode()] = float(value)
        except ValueError:
            raise _garbled(output.count(b"\n", 0, found.start()) + 1, found[0], "`c metric NAME NUMBER`") from None
    return metrics


def read_answer(kind: str, network: Network, output: bytes) -> TreeAnswer | FlowAnswer:
    form = _TREE_FORM if kind == "tree" else _CUT_FORM
    lines: dict[bytes, list[list[int | Decimal]]] = defaultdict(list)
    for place, line in enumerate(output.split(b"\n"), start=1):
        letter, *words = line.split() or [b"c"]
        if letter in (b"c", b"p"):
            continue
        width = ({b"a": 3} if kind == "tree" else {b"s": 1, b"n": len(words)}).get(letter)
        if len(words) != width or not all(map(_NUMBER.fullmatch, words)) or lines[b"s"] * (letter == b"s"):
            raise _garbled(place, line, f"{form}, or a comment after `c`")
        numbers = [int(word) if word.isdigit() else Decimal(word.decode()) for word in words]
        nodes = numbers[: {b"a": 2, b"s": 0}.get(letter)]
        if not all(isinstance(node, int) and 1 <= node <= network.node_count for node in nodes):
            raise _garbled(place, line, f"nodes from 1 to {network.node_count}")
        lines[letter].append(numbers)
    if not (lines[b"a"] or (lines[b"s"] and lines[b"n"])):
        raise Failure("garbled", f"it printed no whole answer; expected {form}")
    if kind == "tree":
        return tree_answer(network, lines[b"a"])
    return cut_answer(network, (lines[b"s"][0][0], [node for line in lines[b"n"] for node in line]))


def _garbled(place: int, line: bytes, expected: str) -> Failure:
    text = shown(line[:1000].decode(errors="replace").strip())
    return Failure("garbled", f"line {place:,} of its output is {text}; expected {expected}")
