"""The commands that rank failures and upgrades."""

from argparse import Namespace
from collections.abc import Hashable

from cutnodes.analysis.best_upgrades import rank_upgrades
from cutnodes.analysis.outages import rank_outages
from cutnodes.analysis.ranking import Ranking
from cutnodes.answers.cut import from_and_to
from cutnodes.answers.text_formats import json_object
from cutnodes.commands.output import write
from cutnodes.commands.sides import sides_of
from cutnodes.commands.subject import Subject
from cutnodes.commands.terminal import progress_bar, remark
from cutnodes.networks.errors import InputError
from cutnodes.networks.label_lookup import Lookup
from cutnodes.networks.network import Network
from cutnodes.networks.reading.other_tables import read_groups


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
    if not options.groups:
        return None
    known = Lookup(network.links.names()).matches if of == "links" else network.has_node
    return read_groups(options.groups, options.group_by, known, of)


def _write(options: Namespace, subject: Subject, ranking: Ranking, name: str) -> None:
    rows, transfer = ranking.table.to_text(subject.style), ranking.transfer
    value = subject.style.amount(ranking.value, transfer.network.scale if transfer else None)
    if options.json:
        rows = json_object({"value": value, name: rows} if transfer else {name: rows})
    elif transfer:
        remark(f"a maximum flow of {value} {from_and_to(transfer)}")
    write(options, rows)
