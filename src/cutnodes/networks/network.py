"""A network with exact capacities."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from cutnodes.networks.capacities.from_numbers import amounts_of
from cutnodes.networks.components import count_components
from cutnodes.networks.display import MOST_ROWS, html_table, public_names
from cutnodes.networks.errors import InputError, counted, shown
from cutnodes.networks.few_edges import fields_of_few
from cutnodes.networks.label_lookup import Lookup
from cutnodes.networks.limits import MAX_EDGES, MAX_NODES
from cutnodes.networks.links import LINK_HEADER, Links, number_pairs, totals, two_way_links
from cutnodes.networks.listing import Listing, Repeats
from cutnodes.networks.merging import Directions, merge
from cutnodes.networks.node_numbering import as_list, number_nodes
from cutnodes.networks.options import NO_HINTS, Faults, Options, spell
from cutnodes.networks.scale import WHOLE, Scale

NO_DIRECTED_TREE = (
    "A cut tree needs an undirected network, since it holds one flow for both directions between two nodes."
)


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """Labelled nodes and the links between them, with exact capacities.

    Make one with `read`, `Network.from_edges` or `generate`. It remembers each link as it was listed. The links
    between one pair of nodes make one edge, whose capacity is their sum.

    Attributes
    ----------
    labels : sequence
        The nodes.
    node_count, edge_count, link_count : int
        Its size.
    is_directed : bool
        Whether the capacity between some pair of nodes depends on the direction.
    terminals : tuple or None
        The source and the sink that a DIMACS ``max`` file names.
    summary : str
        One line on what was read, merged or dropped.

    Notes
    -----
    The other fields are internal. Nodes are numbered from 0. `tails` and `heads` are contiguous int32 arrays.
    `capacities` is a contiguous int64 array, in the units of `scale`; zero is allowed. In a directed network it
    holds from tail to head, and `directions` has the other way. An edge without limit has the capacity
    `scale.unlimited`, which exceeds the sum of all the finite ones, so a cut of at least that value is infinite.
    `listed` is None if the links are the edges, and a function where they are not worth making in advance.
    No flow passes through the `zones`.

    Examples
    --------
    >>> network = Network.from_edges(["a", "a", "b"], ["b", "b", "c"], [1, 2, 4])
    >>> network.node_count, network.edge_count, network.link_count
    (3, 2, 3)
    """

    labels: Sequence[Hashable]
    tails: np.ndarray
    heads: np.ndarray
    capacities: np.ndarray
    scale: Scale = WHOLE
    notes: tuple[str, ...] = ()
    listed: Links | Callable[[], Links] | None = None
    directions: Directions | None = None
    zones: np.ndarray | None = None
    terminals: tuple[Hashable, Hashable] | None = None
    aliases: Sequence[str] = ()
    positions: np.ndarray | None = None

    @staticmethod
    def from_edges(
        sources: Iterable[Hashable],
        targets: Iterable[Hashable],
        capacities: Iterable[Any] | None = None,
        *,
        nodes: Iterable[Hashable] = (),
        missing: float | str | None = None,
        ids: Iterable[Hashable] | None = None,
        directed: bool = False,
    ) -> "Network":
        """The network whose i-th link joins `sources[i]` and `targets[i]`.

        Parameters
        ----------
        sources, targets : sequence or array
            The ends of each link, as any hashable labels. Parallel links add, and loops are dropped.
        capacities : sequence or array, optional
            Integers, floats, Decimals, Fractions or infinity. Each is 1 if they are left out.
        nodes : sequence, optional
            Nodes that need not have a link.
        missing : number, optional
            The capacity of the links that have None or NaN, which are otherwise refused.
        ids : sequence, optional
            A name for each link. By default it is the link's position, from 0.
        directed : bool, default False
            Whether each link leads only from its source to its target.

        Returns
        -------
        Network

        Raises
        ------
        InputError
            If the sequences differ in length, a capacity is negative or no number, or an id is repeated.

        Examples
        --------
        >>> Network.from_edges(["a", "b", "b"], ["b", "a", "c"], [0.1, 0.2, 4]).edges()
        [('a', 'b', 0.3), ('b', 'c', 4.0)]
        """
        is_plain = missing is None and ids is None and directed is False
        if is_plain and (fields := fields_of_few(sources, targets, capacities, nodes)):
            return Network(*fields)
        if directed not in (True, False):
            raise InputError(f"directed must be True or False, not {shown(directed)}")
        options = Options(missing=missing)
        listing = list_edges(sources, targets, capacities, nodes, options.faults._replace(hint=""))
        names: Any = ids.copy() if isinstance(ids, np.ndarray) else None if ids is None else as_list(ids)
        listing.directed, listing.ids = directed, names
        if listing.ids is not None and len(listing.ids) != len(listing.tails):
            raise InputError(f"{counted(len(listing.tails), 'edge')}, but the number of ids is {len(listing.ids):,}")
        return build_network(listing, options)

    @property
    def node_count(self) -> int:
        return len(self.labels)

    @property
    def edge_count(self) -> int:
        return len(self.tails)

    @property
    def link_count(self) -> int:
        return len((self.links if self.listed else self).tails)

    @property
    def is_directed(self) -> bool:
        return self.directions is not None

    @property
    def summary(self) -> str:
        """One line on what was read: nodes, edges, capacities, and what was merged or dropped."""
        size = f"{counted(self.node_count, 'node')}, {counted(self.edge_count, 'edge')}"
        pieces = count_components(self.node_count, self.tails, self.heads)
        return "; ".join((size + f", in {pieces:,} separate pieces" * (pieces > 1), *self.notes))

    def __repr__(self) -> str:
        return f"<Network: {self.summary}>"

    def _repr_html_(self) -> str:
        return self.links_as_html(self.summary, self.links)

    __dir__ = public_names("edge_count edges from_edges is_directed labels link_count node_count summary terminals")

    def edges(self) -> list[tuple[Hashable, Hashable, float]]:
        """The edges, in the caller's labels and units.

        Returns
        -------
        list of (u, v, capacity)
            One for each pair of nodes that is joined. A directed network then lists (v, u, capacity) for each pair
            that has capacity the other way.
        """
        edges = self.labelled(self.tails.tolist(), self.heads.tolist(), self.capacities.tolist())
        if self.directions:
            back = np.flatnonzero(self.backward)
            edges += self.labelled(self.heads[back].tolist(), self.tails[back].tolist(), self.backward[back].tolist())
        return edges

    # The rest speaks in node numbers and integer units, for the package's own use.

    @property
    def backward(self) -> np.ndarray:
        """Each edge's capacity from its head to its tail."""
        return self.directions.backward if self.directions else self.capacities

    @cached_property
    def links(self) -> Links:
        if callable(self.listed):
            return self.listed()
        return self.listed or two_way_links(self.tails, self.heads, self.capacities)

    @cached_property
    def link_edges(self) -> np.ndarray:
        """The edge that each link is part of."""
        if self.listed is None:
            return np.arange(self.edge_count, dtype=np.int32)
        ends = np.concatenate((self.tails, self.links.tails)), np.concatenate((self.heads, self.links.heads))
        return number_pairs(*ends)[1][self.edge_count :].astype(np.int32)

    def link_ways(self) -> tuple[np.ndarray, np.ndarray]:
        """Which links lead from their edge's tail to its head, and which the other way. A two-way link does both."""
        is_forward = self.links.tails == self.tails[self.link_edges]
        return is_forward | ~self.links.is_arc, ~is_forward | ~self.links.is_arc

    def with_link_units(self, units: np.ndarray, scale: Scale = WHOLE) -> "Network":
        """The same links with other capacities."""
        forward, backward = (
            totals(self.edge_count, self.link_edges[way], units[way], scale.infinite) for way in self.link_ways()
        )
        directions = self.directions and self.directions._replace(backward=backward)
        return replace(
            self,
            capacities=forward,
            scale=scale,
            listed=self.links._replace(units=units),
            directions=None if np.array_equal(forward, backward) else directions or Directions(backward),
        )

    def links_as_html(self, title: str, links: Links) -> str:
        first = links.take(slice(MOST_ROWS))
        ends = self.labelled(first.tails.tolist(), first.heads.tolist(), first.units.tolist())
        rows = ((name, *edge) for name, edge in zip(first.names(), ends, strict=True))
        return html_table(title, LINK_HEADER, rows, len(links.tails))

    def undirected(self, reason: str = NO_DIRECTED_TREE) -> "Network":
        """This network, unless it is directed or has zones. `reason` is the sentence that says why it must not be."""
        if self.directions:
            raise InputError(f"{self.directions.evidence} {reason} {self.directions.hint}".strip())
        if self.zones is not None:
            raise InputError(
                f"the network has {counted(len(self.zones), 'zone')}, through which no flow may pass, and only a "
                f"single flow of the default solver can heed that. To let flow pass through them, use "
                f"{spell('directions', 'max')}."
            )
        return self

    def labelled(
        self, tails: Iterable[int], heads: Iterable[int], units: list[int]
    ) -> list[tuple[Hashable, Hashable, float]]:
        """Any edges, from node numbers and integer units to the caller's."""
        labels, rows = self.labels, zip(tails, heads, self.scale.amounts(units), strict=True)
        return [(labels[tail], labels[head], amount) for tail, head, amount in rows]

    @cached_property
    def _lookup(self) -> Lookup:
        return Lookup(self.labels, self.aliases)

    def find(self, label: Hashable) -> int | None:
        """`index`, or None where that would refuse the label."""
        nodes = self._lookup.matches(label)
        return nodes[0] if len(nodes) == 1 else None

    def has_node(self, label: Hashable) -> bool:
        return bool(self._lookup.matches(label))

    def index(self, label: Hashable) -> int:
        """The number of the node with this label. 1 finds "1", and "1" finds 1, if only that one exists."""
        return self._lookup.one(label)

    def indices(self, labels: Iterable[Hashable]) -> np.ndarray:
        """`index` of each label, as an int64 array."""
        return self._lookup.many(labels)


def list_edges(
    sources: Iterable[Hashable],
    targets: Iterable[Hashable],
    capacities: Iterable[Any] | None,
    nodes: Iterable[Hashable] = (),
    faults: Faults = NO_HINTS,
) -> Listing:
    """The listing of edges that are held in memory."""
    labels, tails, heads = number_nodes(sources, targets, nodes)

    def where(edge: int) -> str:
        ends = f" ({shown(labels[tails[edge]])}, {shown(labels[heads[edge]])})" if edge < len(tails) else ""
        return f"edge {edge}{ends}"

    amounts = None if capacities is None else amounts_of(capacities, where, faults)
    if amounts is not None and len(amounts.digits) != len(tails):
        raise InputError(f"{counted(len(tails), 'edge')}, but the number of capacities is {len(amounts.digits):,}")
    return Listing(labels, tails, heads, amounts, where, repeats=Repeats.ADD)


def build_network(listing: Listing, options: Options) -> Network:
    """The network that a reader's listing stands for."""
    if len(listing.labels) > MAX_NODES or len(listing.tails) > MAX_EDGES:
        raise InputError(f"a network may have at most {MAX_NODES:,} nodes and {MAX_EDGES:,} edges")
    return Network(listing.labels, *merge(listing, options), aliases=listing.aliases, positions=listing.positions)
