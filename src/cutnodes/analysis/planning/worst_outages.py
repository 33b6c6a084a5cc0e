"""The worst outage of each size, of links or of nodes."""

from collections.abc import Hashable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from cutnodes.analysis.node_cuts import PARTS
from cutnodes.analysis.planning.flow_model import FlowModel, model_of
from cutnodes.analysis.planning.interdiction import Interdiction, weakest_in_series
from cutnodes.analysis.planning.time_limit import OutOfTime, TimeLimitError, Watch, checked_count, time_limit_error
from cutnodes.answers.table import AmountColumn, AnyColumn, ResultTable, ValueColumn
from cutnodes.networks.errors import counted, unknown
from cutnodes.networks.network import Network
from cutnodes.networks.queries import labels_of
from cutnodes.solvers.transfer import End, Transfer, transfer_of

if TYPE_CHECKING:
    from pandas import DataFrame


class WorstOutages(NamedTuple):
    """`value` is the intact flow. If the time ran out, there is an `error`, and the table has a column of bounds."""

    table: ResultTable
    transfer: Transfer
    value: int
    error: TimeLimitError | None = None

    def proven(self) -> "DataFrame":
        if self.error:
            raise self.error
        return self.table.to_pandas()


def find_worst_outages(network: Network, s: End, t: End, k: object, of: str, watch: Watch) -> WorstOutages:
    if of not in PARTS:
        raise unknown("part", of, PARTS)
    watch.total = sizes = checked_count(k, "k", 1)
    transfer = transfer_of(network, s, t)
    network, (model, own_use) = transfer.network, model_of(transfer, is_net=of == "links")
    if of == "links":
        may_fail = weakest_in_series(model, model.units, np.arange(len(model.units)) < network.link_count)
    else:
        may_fail = np.arange(model.nodes) < network.node_count
        may_fail[[end[0] for end in (transfer.sources, transfer.sinks) if len(end) == 1]] = False
        may_fail, model = weakest_in_series(model, model.units, may_fail, of), _with_split_nodes(model)
        may_fail = np.pad(may_fail, (0, len(model.units) - len(may_fail)))

    search = Interdiction(model, model.units, may_fail, transfer if of == "links" else None, watch)
    intact = flow = bound = min(search.intact.value, model.infinite)
    failed, rows = np.zeros(0, int), []
    for size in range(1, sizes + 1):
        try:
            found = search.search(size)
            bound = left = found.value
        except OutOfTime:
            found, bound, units = search.best, search.bound, model.units.copy()
            units[found.failed] = 0
            left = model.solve(units * model.is_open).value
        if left < flow:
            flow, failed = left, np.sort(found.failed)
        rows.append((failed, flow, bound))
        watch.done = size
        watch.report()

    scale, (sets, flows, bounds) = network.scale, zip(*rows, strict=True)
    names = [network.links.take(failed).names() if of == "links" else labels_of(network, failed) for failed in sets]

    def in_all(units: tuple[int, ...]) -> np.ndarray:
        return np.minimum(np.array(units) + own_use, scale.infinite)

    losses = [intact if flow < intact == scale.infinite else intact - flow for flow in flows]
    columns: dict[str, AnyColumn] = {
        "k": ValueColumn(np.arange(1, sizes + 1)),
        "failed": ValueColumn.of(names),
        "flow": AmountColumn(in_all(flows), scale),
        "loss": AmountColumn(np.array(losses), scale),
    }
    if of == "nodes" and any(network.aliases):
        columns["failed_label"] = ValueColumn.of([[network.aliases[node] for node in nodes] for nodes in sets])
    attrs: dict[Hashable, Any] = {
        "kind": "worst_outages",
        "of": of,
        **ends_of(transfer),
        "value": scale.amount(intact + own_use),
    }
    table, error = ResultTable(columns, attrs), None
    if bounds != flows:
        table = table.with_columns(bound=AmountColumn(in_all(bounds), scale))
        known = (
            f"The worst outage of {counted(sizes, of[:-1])} that was found leaves {scale.text(flow + own_use)}, "
            f"and none leaves less than {scale.text(bound + own_use)}."
        )
        error = time_limit_error(known, table, scale.amount(bound + own_use))
    return WorstOutages(table, transfer, intact + own_use, error)


def ends_of(transfer: Transfer | None) -> dict[Hashable, Any]:
    """For a DataFrame's attrs."""
    ends = (
        [labels_of(transfer.network, nodes) for nodes in (transfer.sources, transfer.sinks)] if transfer else [[], []]
    )
    return {"source": ends[0], "target": ends[1]}


def _with_split_nodes(model: FlowModel) -> FlowModel:
    """Edge v leads from the entrance v of each node to its exit. The arcs lead from exits to entrances."""
    nodes, entrances = model.nodes, np.arange(model.nodes)
    tails = np.concatenate((entrances, model.ends[model.is_open] + nodes))
    heads = np.concatenate((entrances + nodes, model.ends[::-1][model.is_open]))
    units = np.concatenate((np.full(nodes, model.infinite), model.capacities[model.is_open]))
    is_open = np.stack((units > 0, units < 0))
    return replace(
        model, nodes=2 * nodes, ends=np.stack((tails, heads)), units=units, is_open=is_open, sinks=model.sinks + nodes
    )
