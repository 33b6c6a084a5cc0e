"""The commands for all bottlenecks, the worst k outages, and the cheapest plan."""

import ctypes
import os
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, islice

import numpy as np

from cutnodes.analysis.planning.min_cuts import MinimalCut, crossing_amounts, minimal_cuts
from cutnodes.analysis.planning.reinforce import find_plan
from cutnodes.analysis.planning.time_limit import Watch, checked_count
from cutnodes.analysis.planning.worst_outages import find_worst_outages
from cutnodes.answers.cut import from_and_to
from cutnodes.answers.table import AmountColumn, link_table
from cutnodes.answers.text_formats import Style, json_lines, json_object
from cutnodes.commands.output import write
from cutnodes.commands.sides import sides_of
from cutnodes.commands.subject import Subject
from cutnodes.commands.terminal import progress_bar, remark
from cutnodes.networks.errors import InputError, counted
from cutnodes.networks.options import Options


def min_cuts(options: Namespace) -> None:
    limit = None if options.limit is None else checked_count(options.limit, "--limit", 1)
    subject = Subject(options)
    network, style = subject.whole_network(), subject.style
    found = islice(minimal_cuts(network, *sides_of(options, network), options.below), limit)
    cuts = enumerate(chain(first := list(islice(found, 1)), found), 1)
    if not first:
        remark(
            "the flow has no limit, so there is no cut" if options.below is None else f"no cut is below {options.below}"
        )
    if options.json:
        write(options, json_object({"cuts": json_lines([_cut_as_json(style, cut)] for _, cut in cuts)}))
    else:
        header = ["cut", "value", *link_table(network, network.links.take(slice(0))).shown()]
        write(options, style.table(header, (_cut_as_columns(style, number, cut, len(header)) for number, cut in cuts)))


def _cut_as_columns(style: Style, number: int, cut: MinimalCut, width: int) -> list[list[str]]:
    """A supply in the cut is a row without a source, and a demand one without a target. An empty cut has a row too."""
    rows = list(zip(*(column.cells(style) for column in cut.link_table().shown().values()), strict=True))
    for node, units in crossing_amounts(cut):
        name, amount = style.label(node), style.amount(abs(units), cut.network.scale)
        rows.append(("", "", name, amount) if units > 0 else ("", name, "", amount))
    start = (str(number), style.amount(cut.answer.value, cut.network.scale))
    return list(map(list, zip(*((*start, *row, *[""] * width)[:width] for row in rows or [()]), strict=True)))


def _cut_as_json(style: Style, cut: MinimalCut) -> str:
    links = "".join(cut.link_table().to_text(style)).replace("\n    ", " ").replace("[ {", "[{", 1).replace("\n  ", "")
    fields = {"value": style.amount(cut.answer.value, cut.network.scale), "links": links}
    if cut.transfer.reported:
        for name, sign in ("supplies", 1), ("demands", -1):
            fields[name] = style.several([node for node, units in crossing_amounts(cut) if sign * units > 0])
    return "{" + ", ".join(f'"{name}": {value}' for name, value in fields.items()) + "}"


def worst_outages(options: Namespace) -> None:
    subject = Subject(options)
    network = subject.whole_network()
    with progress_bar("solving") as progress:
        watch = Watch(options.time_limit, progress)
        found = find_worst_outages(network, *sides_of(options, network), options.k, options.of, watch)
    rows, transfer = found.table.to_text(subject.style), found.transfer
    value = subject.style.amount(found.value, transfer.network.scale)
    if options.json:
        rows = json_object({"value": value, "outages": rows})
    else:
        remark(f"a maximum flow of {value} {from_and_to(transfer)}")
    write(options, rows)
    if found.error:
        raise found.error


def reinforce(options: Namespace) -> None:
    if options.reach is None and options.source is None and (options.target or "").replace(".", "").isdigit():
        raise InputError(f"--target names a column of FILE. For the flow to reach, use --reach {options.target}.")
    subject = Subject(options)
    network, style = subject.whole_network(), subject.style
    question = (*sides_of(options, network), options.reach, options.candidates, options.survive)
    with progress_bar("solving") as progress, _without_output():
        counts_links = Options(capacity=options.capacity).ignores_capacities
        plan = find_plan(network, *question, counts_links, Watch(options.time_limit, progress))
    before, after = (
        "null" if units is None else style.amount(units, plan.network.scale) for units in (plan.before, plan.after)
    )
    table, cost = plan.table, style.amount(plan.cost, plan.cost_scale)
    count = len(table.columns["cost"].entries)
    if options.json:
        bound = {"bound": style.amount(plan.bound, plan.cost_scale)} if plan.error else {}
        write(
            options, json_object({"value": before, "flow": after, "cost": cost, **bound, "links": table.to_text(style)})
        )
    else:
        flow = "the flow" if table.attrs["source"] else "the least flow of any pair"
        flow += f" after the worst {counted(options.survive, 'outage').removeprefix('1 ')}" * bool(options.survive)
        built = f"building {counted(count, 'link')} for {cost} brings {flow} from {before} to {after}"
        if plan.after is not None:
            remark(built if count else f"{flow} is {before} already")
        bounds = {"bound": AmountColumn(np.full(count, plan.bound), plan.cost_scale)} if plan.error else {}
        write(options, table.with_columns(**bounds).to_text(style))
    if plan.error:
        raise plan.error


@contextmanager
def _without_output() -> Iterator[None]:
    """Some versions of HiGHS print a line for their developers, by C's `printf`, which would land in the table."""
    with open(os.devnull, "wb") as nowhere:
        output = os.dup(1)
        os.dup2(nowhere.fileno(), 1)
        try:
            yield
        finally:
            if os.name == "posix":
                ctypes.CDLL(None).fflush(None)
            os.dup2(output, 1)
            os.close(output)
