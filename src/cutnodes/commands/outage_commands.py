"""The commands that rank failures and upgrades."""

import csv
import io
from argparse import Namespace
from collections.abc import Hashable

from cutnodes.analysis.best_upgrades import rank_upgrades
from cutnodes.analysis.outages import rank_outages
from cutnodes.analysis.ranking import Ranking
from cutnodes.answers.cut import end_name
from cutnodes.answers.text_formats import json_object
from cutnodes.commands.output import write
from cutnodes.commands.sides import sides_of
from cutnodes.commands.subject import Subject
from cutnodes.commands.terminal import progress_bar, remark
from cutnodes.networks.errors import InputError, listed, shown
from cutnodes.networks.label_lookup import Lookup
from cutnodes.networks.network import Network
from cutnodes.networks.reading.decoding import load_text


def outages(options: Namespace) -> None:
    subject = Subject(options)
    network = subject.whole_network()
    groups = groups_of(options, network, options.of)
    with progress_bar("solving") as progress:
        ranking = rank_outages(network, *sides_of(options, network), options.of, groups, subject.threads, progress)
    _write(options, subject, ranking, "outages")


def best_upgrades(options: Namespace) -> None:
    subject = Subject(options)
    network = subject.whole_network()
    with progress_bar("solving") as progress:
        ranking = rank_upgrades(network, *sides_of(options, network), options.candidates, progress)
    _write(options, subject, ranking, "upgrades")


def groups_of(options: Namespace, network: Network, of: str) -> dict[Hashable, list[Hashable]] | None:
    """The members of each group in the file of --groups, if there is one."""
    if options.group_by and not options.groups:
        raise InputError("--group-by names a column in the file of --groups, and there is none")
    return read_groups(options.groups, options.group_by, network, of) if options.groups else None


def _write(options: Namespace, subject: Subject, ranking: Ranking, name: str) -> None:
    rows, transfer = ranking.table.to_text(subject.style), ranking.transfer
    value = subject.style.amount(ranking.value, transfer.network.scale if transfer else None)
    if options.json:
        rows = json_object({"value": value, name: rows} if transfer else {name: rows})
    elif transfer:
        remark(f"a maximum flow of {value} from {end_name(transfer.source)} to {end_name(transfer.target)}")
    write(options, rows)


def read_groups(path: str, column: str | None, network: Network, of: str) -> dict[Hashable, list[Hashable]]:
    """A table with a header. The first column beside the groups has the members, each in any number of groups."""
    text, known = load_text(path), Lookup(network.links.names()).matches if of == "links" else network.has_node
    content = text.data.decode()
    rows = csv.reader(io.StringIO(content), delimiter=max(",;\t", key=content.partition("\n")[0].count))
    header = [cell.strip() for cell in next(rows, [])]
    if len(header) < 2 or known(header[0]):
        raise InputError(f"{text.name}: the first line must be a header, such as {of[:-1]},group")
    column = column or next((name for name in header if name.casefold() == "group"), None)
    if column not in header and (column or len(header) > 2):
        raise InputError(f"{text.name}: name the column of the groups with --group-by: {listed(header[1:])}")
    place = header.index(column) if column else 1
    groups: dict[Hashable, list[Hashable]] = {}
    for row in filter(any, ([cell.strip() for cell in row] + [""] * len(header) for row in rows)):
        member = row[place == 0]
        if not known(member):
            raise InputError(
                f"{text.name}, line {rows.line_num}: unknown {of[:-1]} {shown(member)}."
                + " For groups of nodes, use --of nodes." * (of == "links")
                + f" If {shown(header[0])} has the groups, name it with --group-by." * (not column)
            )
        if row[place]:
            groups.setdefault(row[place], []).append(member)
    if not groups:
        raise InputError(f"{text.name} names no group")
    return groups
