"""A table of results, which becomes tuples, a DataFrame, CSV or JSON. Until then it holds node numbers and units."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np

from cutnodes.answers.text_formats import Style, slices
from cutnodes.networks.links import LINK_HEADER, Links
from cutnodes.networks.network import Network
from cutnodes.networks.queries import labels_of
from cutnodes.networks.scale import Scale

if TYPE_CHECKING:
    import pandas as pd

EDGE_HEADER = ("source", "target", "capacity")
FLOW_HEADER = ("source", "target", "flow")


class NodeColumn(NamedTuple):
    entries: np.ndarray  # node numbers
    network: Network

    def values(self) -> list[Any]:
        return labels_of(self.network, self.entries)

    def cells(self, style: Style) -> list[str]:
        return style.nodes(self.entries)


class AmountColumn(NamedTuple):
    entries: np.ndarray  # units
    scale: Scale

    def values(self) -> list[Any]:
        return self.scale.amounts(self.entries.tolist())

    def cells(self, style: Style) -> list[str]:
        return style.amounts(self.entries, self.scale)


class ValueColumn(NamedTuple):
    """Ids, names or counts, as they are. An entry may be a list of such."""

    entries: np.ndarray

    @staticmethod
    def of(values: Sequence[Hashable | list[Hashable]]) -> "ValueColumn":
        return ValueColumn(np.fromiter(values, object, len(values)))

    def values(self) -> list[Any]:
        return self.entries.tolist()

    def cells(self, style: Style) -> list[str]:
        return [style.several(value) if type(value) is list else style.label(value) for value in self.values()]


AnyColumn: TypeAlias = NodeColumn | AmountColumn | ValueColumn


@dataclass(frozen=True)
class ResultTable:
    """`attrs` become those of the DataFrame.

    Where a file names its nodes by id and has labels too, text and DataFrames end in a column of labels for each
    column of nodes, unless `has_labels` is false.
    """

    columns: Mapping[str, AnyColumn]
    attrs: Mapping[Hashable, Any] = field(default_factory=dict)
    has_labels: bool = True

    def with_columns(self, **more: AnyColumn) -> "ResultTable":
        return replace(self, columns={**self.columns, **more})

    def take(self, rows: np.ndarray | slice) -> "ResultTable":
        taken = {name: column._replace(entries=column.entries[rows]) for name, column in self.columns.items()}
        return replace(self, columns=taken)

    def rows(self) -> list[Any]:
        """A tuple for each."""
        return list(zip(*(column.values() for column in self.columns.values()), strict=True))

    def to_pandas(self) -> "pd.DataFrame":
        import pandas as pd

        frame = pd.DataFrame({name: _series(column) for name, column in self.shown().items()})
        frame.attrs = dict(self.attrs)
        return frame

    def to_text(self, style: Style) -> Iterator[str]:
        return text_of_parts(style, self, map(self.take, slices(len(next(iter(self.columns.values())).entries))))

    def shown(self) -> dict[str, AnyColumn]:
        columns = dict(self.columns)
        for name, column in self.columns.items():
            if self.has_labels and isinstance(column, NodeColumn) and any(aliases := column.network.aliases):
                labels = ValueColumn.of([aliases[node] for node in column.entries.tolist()])
                columns["label" if name == "node" else f"{name}_label"] = labels
        return columns


def text_of_parts(style: Style, like: ResultTable, parts: Iterable[ResultTable]) -> Iterator[str]:
    """One table with the columns of `like`, whose rows are never all in memory."""
    batches = ([column.cells(style) for column in part.shown().values()] for part in parts)
    return style.table(list(like.take(slice(0)).shown()), batches)


def _series(column: AnyColumn) -> Any:
    if isinstance(column, AmountColumn):
        return column.scale.amount(column.entries)
    return column.values()


def edge_table(
    network: Network, tails: np.ndarray, heads: np.ndarray, units: np.ndarray, header: Sequence[str] = EDGE_HEADER
) -> ResultTable:
    columns = NodeColumn(tails, network), NodeColumn(heads, network), AmountColumn(units, network.scale)
    return ResultTable(dict(zip(header, columns, strict=True)))


def link_table(network: Network, links: Links) -> ResultTable:
    ends = edge_table(network, links.tails, links.heads, links.units, LINK_HEADER[1:])
    ids = ValueColumn(links.positions) if links.ids is None else ValueColumn.of(links.names())
    return ResultTable({LINK_HEADER[0]: ids, **ends.columns})
