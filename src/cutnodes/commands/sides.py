"""The two ends of a flow on a command line: S and T, or --from and --to."""

import csv
import os
import re
from argparse import Namespace
from collections.abc import Hashable, Iterator
from fractions import Fraction

from cutnodes.commands.terminal import remark
from cutnodes.networks.errors import InputError, shown
from cutnodes.networks.network import Network
from cutnodes.networks.reading.decoding import load_text
from cutnodes.solvers.transfer import End, exact_amount

_RANGE = re.compile(r"([0-9]{1,9})-([0-9]{1,9})")
#: A first line of one cell is a header only if it says so. Otherwise it is a mistyped node.
_HEADER = re.compile(r"(?i)(?:node|bus|zone|name|label|id|source|sink|target|from|to)(?:e?s)?(?:[ _]?(?:id|name))?")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
#: A semicolon, or an amount with a comma in it: a point may then stand between thousands.
_CONTINENTAL = re.compile(rb'(?m);|[\t "][0-9.]+,[0-9]+"?[ \t]*$')

Amount = Fraction | float | None


def sides_of(options: Namespace, network: Network) -> tuple[End, End]:
    """Both are None if the command names no nodes."""
    if options.sources:
        return _side(options.sources, network, "supply"), _side(options.sinks, network, "demand")
    return tuple(options.ends) or (None, None)


def _side(words: list[str], network: Network, what: str) -> End:
    """The amounts of a node that is listed again add up, as those of several plants at one bus do."""
    entries = [entry for word in words for entry in _entries(word, network, what)]
    if all(amount is None for _, amount in entries):
        return [node for node, _ in entries]
    totals: dict[Hashable, Fraction | float] = {}
    for node, amount in entries:
        if amount is None:
            raise InputError(f"{shown(node)} has no {what}, though others do. Give each one, or inf for no limit.")
        totals[node] = totals.get(node, 0) + amount
    return totals


def _entries(word: str, network: Network, what: str) -> list[tuple[Hashable, Amount]]:
    is_file = word == "-" or (os.path.exists(word) and not os.path.isdir(word))
    if network.has_node(word):
        if is_file and word != "-":
            remark(f"{shown(word)} is taken as a node. For the file of that name, write ./{word}")
    elif is_file:
        if not (entries := list(_read_entries(word, network, what))):
            raise InputError(f"{word} names no node. Write one on each line.")
        return entries
    elif "," in word and all(network.has_node(part) or _RANGE.fullmatch(part) for part in word.split(",")):
        return [entry for part in word.split(",") for entry in _entries(part, network, what)]
    elif (span := _RANGE.fullmatch(word)) and (numbers := range(int(span[1]), int(span[2]) + 1)):
        return [(network.labels[network.index(number)], None) for number in numbers]
    try:
        return [(network.labels[network.index(word)], None)]
    except InputError as error:
        raise InputError(f"{error}{' There is no file of that name either.' * ('.' in word or '/' in word)}") from None


def _read_entries(path: str, network: Network, what: str) -> Iterator[tuple[Hashable, Amount]]:
    text, is_first = load_text(path), True
    marks = ",." if _CONTINENTAL.search(text.data) else ","
    for number, line in enumerate(text.data.decode().split("\n"), 1):
        if not line.strip(" \t,;") or (line.startswith("#") and not network.has_node(line.strip())):
            continue
        try:
            name, *rest = _cells(line.strip(), network)
            is_header = is_first and not network.has_node(name) and _is_header(name, rest)
            is_first = False
            if len(rest) > 1:
                raise InputError(f"this line has {len(rest) + 1} cells. Write a node, and perhaps its {what}.")
            if not is_header:
                node = network.labels[network.index(name)]
                yield node, exact_amount(_numeral(rest[0], marks), f"the {what} of {shown(node)}") if rest else None
        except InputError as error:
            raise InputError(f"{text.name}, line {number}: {error}") from None


def _cells(line: str, network: Network) -> list[str]:
    if network.has_node(line):
        return [line]
    for mark in "\t;,":
        cells = next(csv.reader([line], delimiter=mark, skipinitialspace=True))
        if len(cells) > 1:
            return [cell.strip() for place, cell in enumerate(cells) if cell.strip() or not place]
    *name, last = line.rsplit(None, 1)
    return [*name, last] if name and network.has_node(name[0]) else cells


def _is_header(name: str, rest: list[str]) -> bool:
    if not rest:
        return bool(_HEADER.fullmatch(name) or _HEADER.fullmatch(name.split()[0]))
    return not re.match(r"[-+.0-9]|(?i:inf)", rest[0])


def _numeral(cell: str, marks: str) -> str:
    """With a decimal point. Each of the `marks` may be a decimal mark, or stand between thousands."""
    if _THOUSANDS.fullmatch(cell) and cell[-4] in marks:
        digits = cell[:-4], cell[-3:]
        raise InputError(f"{shown(cell)} is ambiguous. Write {''.join(digits)} or {'.'.join(digits)}0.")
    return cell.replace(",", ".") if re.fullmatch(r"[0-9]+,[0-9]+", cell) else cell
