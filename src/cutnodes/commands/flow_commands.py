"""The commands that ask about one flow or cut."""

from argparse import Namespace
from collections.abc import Iterable, Iterator

import numpy as np

from cutnodes.answers.cut import Cut, Shortfall, end_names, from_and_to
from cutnodes.answers.table import FLOW_HEADER, edge_table
from cutnodes.answers.text_formats import Style, json_array, json_object
from cutnodes.commands.output import write
from cutnodes.commands.sides import sides_of
from cutnodes.commands.subject import Subject
from cutnodes.commands.terminal import progress_bar, remark
from cutnodes.library.flows import max_flow
from cutnodes.library.trees import global_min_cut
from cutnodes.networks.errors import InputError, counted


def flow(options: Namespace) -> None:
    subject = Subject(options, "flow")
    if _tree_for_pairs(subject) and options.ends and not options.flows:
        found = subject.tree.min_cut(*options.ends)
    else:
        network = subject.whole_network()
        s, t = sides_of(options, network)
        found = max_flow(network, s, t, subject.solver, flows=options.flows, threshold=subject.threshold)
    style, unmet = type(subject.style)(found.network), found.unmet()
    if options.short and unmet is None:
        raise InputError("--short needs a finite flow, and supplies or demands in the file of --from or --to")
    if options.json:
        write(options, _cut_as_json(style, found, options.flows, options.flows or options.id is not None))
        return
    value = style.amount(found.answer.value)
    if options.flows or options.short:
        remark(f"a maximum flow of {value} {from_and_to(found.transfer)}")
    _remark_on_shortfall(style, unmet)
    if unmet and options.short:
        write(options, unmet.table(found.network).to_text(style))
    else:
        write(options, found.carrying_links().to_text(style) if options.flows else [value, "\n"])


def cut(options: Namespace) -> None:
    subject = Subject(options)
    network = subject.network
    if subject.solver and options.sources:
        raise InputError("--solver names a cut tree solver, and a tree holds no cut between sets. Leave it out.")
    if not options.sources and (subject.solver or _tree_for_pairs(subject)):
        found = subject.cut(options.ends or list(network.terminals or ()))
    elif options.sources or options.ends or network.terminals:
        found = max_flow(subject.whole_network(), *sides_of(options, network))
    else:
        with progress_bar("solving") as progress:
            found = global_min_cut(network, threads=subject.threads, progress=progress)
    style, by_link = type(subject.style)(found.network), options.links or options.id is not None
    if options.json:
        write(options, _cut_as_json(style, found, False, by_link))
        return
    rows = found.link_table().to_text(style) if by_link else found.edge_table().to_text(style)
    (source, target), side = end_names(found.transfer), counted(int(found.answer.side.sum()), "node")
    owner = "the sources" if len(found.transfer.sources) > 1 else source
    remark(
        f"a minimum cut of {style.amount(found.answer.value)} between {source} and {target}, "
        f"with {side} on the side of {owner}"
    )
    _remark_on_shortfall(style, found.unmet())
    write(options, rows)


def _tree_for_pairs(subject: Subject) -> bool:
    """Whether FILE holds a tree that gives a pair the same flow as its network. No tree heeds zones."""
    return subject.saved_tree is not None and subject.network.zones is None


def _remark_on_shortfall(style: Style, unmet: Shortfall | None) -> None:
    if unmet:
        short = f"a shortfall of {style.amount(unmet.total, unmet.scale)} at {counted(len(unmet.nodes), 'node')}"
        remark(short if unmet.total else "no shortfall")


def _cut_as_json(style: Style, found: Cut, has_link_flows: bool, by_link: bool) -> Iterator[str]:
    def end(labels: object) -> str:
        return style.several(labels) if isinstance(labels, list) else style.label(labels)

    fields: dict[str, str | Iterable[str]] = {
        "source": end(found.source),
        "target": end(found.target),
        "value": style.amount(found.answer.value),
        "side": json_array(style.nodes(np.flatnonzero(found.answer.side))),
        "edges": found.edge_table().to_text(style) if found.knows_edges else "null",
    }
    if by_link:
        fields["links"] = found.link_table().to_text(style)
    if unmet := found.unmet():
        fields |= {
            "shortfall": style.amount(unmet.total, unmet.scale),
            "short": unmet.table(found.network).to_text(style),
        }
    if (arcs := found.carrying()) is not None and (has_link_flows or not unmet):
        fields["flows"] = edge_table(found.network, *arcs, FLOW_HEADER).to_text(style)
        if has_link_flows:
            fields["link_flows"] = found.carrying_links().to_text(style)
    return json_object(fields)
