"""A table of results, which becomes tuples, a DataFrame, CSV or JSON. Until then it holds node numbers and units."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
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
    """`attrs` become those of the DataFrame."""

    columns: Mapping[str, AnyColumn]
    attrs: Mapping[Hashable, Any] = field(default_factory=dict)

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

        frame = pd.DataFrame({name: _series(column) for name, column in self.columns.items()})
        frame.attrs = dict(self.attrs)
        return frame

    def to_text(self, style: Style) -> Iterator[str]:
        return style.table(list(self.columns), self.cells(style))

    def cells(self, style: Style) -> Iterator[list[list[str]]]:
        """Column by column, a batch of rows at a time."""
        for rows in slices(len(next(iter(self.columns.values())).entries)):
            yield [column.cells(style) for column in self.take(rows).columns.values()]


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
