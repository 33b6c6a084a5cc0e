"""The network for whatever a function of the library is given."""

from dataclasses import fields
from typing import Any

from cutnodes.networks.errors import listed
from cutnodes.networks.network import Network
from cutnodes.networks.options import Options
from cutnodes.networks.reading.reader import read_network

_KEYWORDS = [field.name for field in fields(Options)]


def as_network(graph: Any, *, needs_capacities: Any = True, lengths_from: Any = None, **reading: Any) -> Network:
    """As `read`, where `reading` is what is left of a caller's keywords.

    A question that ignores capacities asks for none: unless it `needs_capacities`, each link counts 1 where the
    input's would be refused. `lengths_from` names a column of lengths, which then stand in place of the capacities.
    """
    if isinstance(graph, Network) and not reading:
        return graph
    if others := [keyword for keyword in reading if keyword not in _KEYWORDS]:
        raise TypeError(f"unexpected keyword {listed(others)}. Beside a network go the options of cutnodes.read.")
    return read_network(graph, Options(**reading), needs_capacities, lengths_from)
