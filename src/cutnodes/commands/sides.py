"""The two ends of a flow on a command line: S and T, or --from and --to."""

import math
import os
import re
from argparse import Namespace
from collections.abc import Hashable, Iterator
from fractions import Fraction

from cutnodes.commands.terminal import remark
from cutnodes.networks.errors import InputError, shown
from cutnodes.networks.limits import MAX_DECIMALS
from cutnodes.networks.network import Network
from cutnodes.networks.reading.other_tables import read_nodes
from cutnodes.solvers.transfer import End

_RANGE = re.compile(r"([0-9]{1,9})-([0-9]{1,9})")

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
    table, names, amounts = read_nodes(path, network.has_node, what)
    for note in table.notes:
        remark(f"{table.rows.name}: {note}")
    for row, name in enumerate(names):
        try:
            node = network.labels[network.index(name)]
        except InputError as error:
            raise table.rows.error(row, str(error)) from None
        if amounts is None or amounts.infinite[row]:
            yield node, None if amounts is None else math.inf
        else:
            yield (
                node,
                int(amounts.digits[row]) / Fraction(10) ** int(amounts.places[row].clip(-MAX_DECIMALS, MAX_DECIMALS)),
            )
