"""Links, nodes or groups in the order of what their failure costs or their upgrade gains."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cutnodes.answers.table import AmountColumn, ResultTable
from cutnodes.networks.queries import labels_of
from cutnodes.solvers.transfer import Transfer


class Ranking(NamedTuple):
    """`value` is the flow of the `transfer` as things stand. A ranking for all pairs has neither."""

    table: ResultTable
    transfer: Transfer | None = None
    value: int = 0


def rank_flows(subjects: ResultTable, transfer: Transfer, value: int, flows: np.ndarray, name: str) -> Ranking:
    """By each flow's distance from `value`, which becomes the column `name`."""
    network, scale = transfer.network, transfer.network.scale
    before, after = min(value, scale.infinite), np.minimum(flows, scale.infinite)
    distances = np.where((before == scale.infinite) == (after == scale.infinite), abs(after - before), scale.infinite)
    table = subjects.with_columns(flow=AmountColumn(after, scale), **{name: AmountColumn(distances, scale)})
    source, target = (labels_of(network, nodes) for nodes in (transfer.sources, transfer.sinks))
    table = replace(table, attrs={**table.attrs, "source": source, "target": target, "value": scale.amount(value)})
    return Ranking(_greatest_first(table, name), transfer, value)


def rank_for_all_pairs(table: ResultTable) -> Ranking:
    return Ranking(_greatest_first(replace(table, attrs={**table.attrs, "source": [], "target": []}), "loss"))


def _greatest_first(table: ResultTable, name: str) -> ResultTable:
    """Rows that tie keep their order."""
    return table.take(np.argsort(-table.columns[name].entries, kind="stable"))
