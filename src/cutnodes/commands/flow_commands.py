"""The commands that ask about one flow or cut."""

from argparse import Namespace
from collections.abc import Iterable, Iterator

import numpy as np

from cutnodes.answers.cut import Cut, Shortfall, end_name
from cutnodes.answers.text_formats import FLOW_HEADER, Style, json_array, json_object
from cutnodes.commands.output import write
from cutnodes.commands.sides import sides_of
from cutnodes.commands.subject import Subject
from cutnodes.commands.terminal import progress_bar, remark
from cutnodes.library.flows import max_flow
from cutnodes.library.trees import global_min_cut
from cutnodes.networks.errors import InputError, counted


def flow(options: Namespace) -> None:
    subject = Subject(options, "flow")
    if subject.saved_tree and options.ends and not options.flows:
        found = subject.saved_tree.min_cut(*options.ends)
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
        remark(f"a maximum flow of {value} from {end_name(found.source)} to {end_name(found.target)}")
    _remark_on_shortfall(style, unmet)
    if unmet and options.short:
        write(options, _short_table(style, unmet))
    else:
        write(options, style.links(found.carrying_links()) if options.flows else [value, "\n"])


def cut(options: Namespace) -> None:
    subject = Subject(options)
    network = subject.network
    if subject.solver and options.sources:
        raise InputError("--solver names a cut tree solver, and a tree holds no cut between sets. Leave it out.")
    if not options.sources and (subject.solver or subject.saved_tree):
        found = subject.cut(options.ends)
    elif options.sources or options.ends or (network.is_directed and network.terminals):
        found = max_flow(subject.whole_network(), *sides_of(options, network))
    else:
        with progress_bar("solving") as progress:
            found = global_min_cut(network, threads=subject.threads, progress=progress)
    style, by_link = type(subject.style)(found.network), options.links or options.id is not None
    if options.json:
        write(options, _cut_as_json(style, found, False, by_link))
        return
    rows = style.links(found.crossing_links()) if by_link else style.edges(found.crossing())
    source, side = end_name(found.source), counted(int(found.answer.side.sum()), "node")
    owner = "the sources" if len(found.transfer.sources) > 1 else source
    remark(
        f"a minimum cut of {style.amount(found.answer.value)} between {source} and {end_name(found.target)}, "
        f"with {side} on the side of {owner}"
    )
    _remark_on_shortfall(style, found.unmet())
    write(options, rows)


def _remark_on_shortfall(style: Style, unmet: Shortfall | None) -> None:
    if unmet:
        short = f"a shortfall of {style.amount(unmet.total, unmet.scale)} at {counted(len(unmet.nodes), 'node')}"
        remark(short if unmet.total else "no shortfall")


def _short_table(style: Style, unmet: Shortfall) -> Iterator[str]:
    return style.table(("node", "shortfall"), [(style.nodes(unmet.nodes), style.amounts(unmet.units, unmet.scale))])


def _cut_as_json(style: Style, found: Cut, has_link_flows: bool, by_link: bool) -> Iterator[str]:
    def end(labels: object) -> str:
        return json_array(map(style.label, labels)) if isinstance(labels, list) else style.label(labels)

    fields: dict[str, str | Iterable[str]] = {
        "source": end(found.source),
        "target": end(found.target),
        "value": style.amount(found.answer.value),
        "side": json_array(style.nodes(np.flatnonzero(found.answer.side))),
        "edges": style.edges(found.crossing()) if found.knows_edges else "null",
    }
    if by_link:
        fields["links"] = style.links(found.crossing_links())
    if unmet := found.unmet():
        fields |= {"shortfall": style.amount(unmet.total, unmet.scale), "short": _short_table(style, unmet)}
    if (arcs := found.carrying()) is not None and (has_link_flows or not unmet):
        fields["flows"] = style.edges(arcs, FLOW_HEADER)
        if has_link_flows:
            fields["link_flows"] = style.links(found.carrying_links())
    return json_object(fields)
