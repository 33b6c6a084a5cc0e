"""Links, nodes or groups in the order of what their failure costs or their upgrade gains."""

import math
from collections.abc import Hashable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from cutnodes.answers.text_formats import Style
from cutnodes.networks.capacities.common_scale import decimal_text
from cutnodes.networks.links import LINK_HEADER, Links
from cutnodes.networks.network import Network
from cutnodes.networks.queries import labels_of
from cutnodes.solvers.transfer import Transfer

if TYPE_CHECKING:
    import pandas as pd

#: Stands for infinity among a ranking's amounts. No other is negative.
INFINITE = -1


class Ranking(NamedTuple):
    """Row i is about the i-th of the `subjects`: links, or else names under the heading `kind`.

    `amounts` are columns in the network's units, of int64 or of Python's integers, and the last decides the order.
    `counts` are plain numbers. `value` is the flow of the `transfer` as things stand.
    """

    network: Network
    kind: str
    subjects: Links | list[Hashable]
    amounts: dict[str, np.ndarray]
    counts: dict[str, np.ndarray]
    transfer: Transfer | None = None
    value: int = 0

    def to_pandas(self) -> "pd.DataFrame":
        import pandas as pd

        names, amounts, counts = self._columns()
        frame = pd.DataFrame(names | {name: self._numbers(units) for name, units in amounts.items()} | counts)
        if transfer := self.transfer:
            source, target = (labels_of(self.network, nodes) for nodes in (transfer.sources, transfer.sinks))
            frame.attrs = {"source": source, "target": target, "value": self.network.to_units(self.value)}
        else:
            frame.attrs = {"source": [], "target": []}
        return frame

    def to_text(self, style: Style) -> Iterator[str]:
        names, amounts, counts = self._columns()
        infinite = style.infinity
        columns = [
            *(list(map(style.label, column)) for column in names.values()),
            *(
                [infinite if x == INFINITE else decimal_text(x, self.network.decimals, None) for x in units.tolist()]
                for units in amounts.values()
            ),
            *(column.astype(str).tolist() for column in counts.values()),
        ]
        return style.table([*names, *amounts, *counts], [columns])

    def _columns(self) -> tuple[dict[str, Any], dict[str, np.ndarray], dict[str, np.ndarray]]:
        """The greatest first. Rows that tie keep their order."""
        *_, decisive = self.amounts.values()
        order = np.argsort(-decisive, kind="stable")
        order = order[np.argsort(decisive[order] != INFINITE, kind="stable")]
        amounts, counts = ({name: part[name][order] for name in part} for part in (self.amounts, self.counts))
        if not isinstance(self.subjects, Links):
            return {self.kind: [self.subjects[row] for row in order.tolist()]}, amounts, counts
        links = self.subjects.take(order)
        names = links.names(), labels_of(self.network, links.tails), labels_of(self.network, links.heads)
        return (
            dict(zip(LINK_HEADER, names, strict=False)),
            {"capacity": marked(self.network, links.units)} | amounts,
            counts,
        )

    def _numbers(self, units: np.ndarray) -> np.ndarray:
        """Whole numbers if the capacities are, and none is infinite. Otherwise the nearest floats."""
        one = 10**self.network.decimals
        if one == 1 and (units != INFINITE).all():
            return units
        distinct, which = np.unique(units, return_inverse=True)
        return np.array([math.inf if x == INFINITE else x / one for x in distinct.tolist()], float)[which]


def marked(network: Network, units: np.ndarray) -> np.ndarray:
    """Capacities or flows, with `INFINITE` for those that are."""
    return units if network.unlimited is None else np.where(units >= network.unlimited, INFINITE, units)


def flows_and_differences(network: Network, value: int, flows: np.ndarray, name: str) -> dict[str, np.ndarray]:
    """The column of flows, and under this name that of their distances from `value`."""
    before, after = marked(network, np.array(value)), marked(network, flows)
    differences = np.where((before == INFINITE) == (after == INFINITE), abs(after - before), INFINITE)
    return {"flow": after, name: differences}
