"""What a user's program prints.

    a U V CAPACITY       an edge of a cut tree
    s VALUE              the value of a flow or a global cut, or the total weight of a tree
    n NODE...            nodes on the source's side, or on either side of a global cut
    c metric NAME VALUE  a metric

Other lines that start with the word `c` or `p`, and empty ones, are passed over. Where a solver has patterns under
`parse`, they search both output streams, and any other line is passed over.
"""

import re
from collections import defaultdict
from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from cutnodes.experiments.measure.own_solver import cut_answer, tree_answer
from cutnodes.experiments.measure.protocol import BareValue, Failure
from cutnodes.experiments.measure.timed import SECONDS
from cutnodes.networks.errors import shown
from cutnodes.networks.network import Network
from cutnodes.solvers.shared.interface import FlowAnswer, TreeAnswer

_METRIC = re.compile(rb"^[ \t]*c[ \t]+metric[ \t].*", re.MULTILINE)
_NUMBER = re.compile(rb"[-+]?([0-9]{1,30}\.?[0-9]{0,30}|\.[0-9]{1,30})([eE][-+]?[0-9]{1,3})?")
_TREE_FORM = "lines `a U V CAPACITY`, or one line `s TOTAL`"
_CUT_FORM = "one line `s VALUE`, and any lines `n NODE`"
#: A pattern for the seconds may take in a unit.
_WITH_UNIT = re.compile(r"(.*?)\s*([mun]?s)")
_EXPONENTS = {"s": 0, "ms": -3, "us": -6, "ns": -9}


class Printed(NamedTuple):
    output: bytes
    errors: bytes

    @property
    def text(self) -> str:
        return b"\n".join(self).decode(errors="replace").replace("\r\n", "\n")


def read_metrics(printed: Printed, patterns: Mapping[str, str]) -> dict[str, float]:
    """Of a metric that is printed several times, the last value counts."""
    metrics, output = {}, printed.output
    for found in _METRIC.finditer(output):
        try:
            _, _, name, value = found[0].split()
            metrics[name.decode()] = float(value)
        except ValueError:
            if not patterns:
                raise _garbled(output.count(b"\n", 0, found.start()) + 1, found[0], "`c metric NAME NUMBER`") from None
    text = printed.text if patterns else ""
    for key in patterns:
        if key != "value":
            metrics[key] = float(_parsed(key, patterns[key], text))
    return metrics


def read_answer(
    kind: str, network: Network, printed: Printed, patterns: Mapping[str, str]
) -> TreeAnswer | FlowAnswer | BareValue:
    if "value" in patterns:
        return BareValue(_parsed("value", patterns["value"], printed.text))
    form = _TREE_FORM if kind == "tree" else _CUT_FORM
    lines: dict[bytes, list[list[int | Decimal]]] = defaultdict(list)
    for place, line in enumerate(printed.output.split(b"\n"), start=1):
        letter, *words = line.split() or [b"c"]
        width = ({b"s": 1, b"a": 3} if kind == "tree" else {b"s": 1, b"n": len(words)}).get(letter)
        has_form = len(words) == width and all(map(_NUMBER.fullmatch, words))
        if letter in (b"c", b"p") or (patterns and not has_form):
            continue
        if not has_form or lines[b"s"] * (letter == b"s"):
            raise _garbled(place, line, f"{form}. To read other output, give the solver `parse`")
        numbers = [int(word) if word.isdigit() else Decimal(word.decode()) for word in words]
        nodes = numbers[: {b"a": 2, b"s": 0}.get(letter)]
        if not all(isinstance(node, int) and 1 <= node <= network.node_count for node in nodes):
            raise _garbled(place, line, f"nodes from 1 to {network.node_count}")
        lines[letter].append(numbers)
    if lines[b"a"]:
        return tree_answer(network, lines[b"a"])
    if not lines[b"s"]:
        raise Failure("garbled", f"it printed no whole answer; expected {form}, or a `value` under `parse`")
    value, side = lines[b"s"][0][0], [node for line in lines[b"n"] for node in line]
    return cut_answer(network, (value, side)) if side else BareValue(value)


def _parsed(key: str, pattern: str, text: str) -> Decimal:
    """The number in the group of the pattern's last match."""
    if not (found := re.findall(pattern, text, re.MULTILINE)):
        last = shown(text.strip().rpartition("\n")[2]) if text.strip() else "empty"
        raise Failure("garbled", f"the pattern for {key} matches nothing that it printed; its last line is {last}")
    number, exponent = found[-1].strip(), 0
    # Both micro signs fold to one.
    if key == SECONDS and (time := _WITH_UNIT.fullmatch(number.casefold().replace("\N{GREEK SMALL LETTER MU}", "u"))):
        number, exponent = time[1], _EXPONENTS[time[2]]
    if not _NUMBER.fullmatch(number.encode()):
        raise Failure("garbled", f"the pattern for {key} finds {shown(found[-1])}, which is no number such as 1234.5")
    return Decimal(number).scaleb(exponent) if exponent else Decimal(number)


def _garbled(place: int, line: bytes, expected: str) -> Failure:
    text = shown(line[:1000].decode(errors="replace").strip())
    return Failure("garbled", f"line {place:,} of its output is {text}; expected {expected}")
