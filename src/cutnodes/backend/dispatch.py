"""What NetworkX's dispatcher calls. It may load this for any function, so the solvers load only for one of ours.

The dispatcher takes every name in this module for an algorithm that we offer.
"""

from collections.abc import Callable, Mapping, Sequence
from inspect import signature
from pkgutil import resolve_name
from typing import Any

from cutnodes.backend import FUNCTIONS


def can_run(name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> bool | str:
    """True, or the reason why NetworkX had better answer."""
    try:
        _plan(name, args, kwargs)
    except NotImplementedError as reason:
        return str(reason)
    return True


def should_run(name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> bool | str:
    if name == "k_edge_components" and (args[1] if len(args) > 1 else kwargs["k"]) == 1:
        return "one search finds the connected components"
    return True


def convert_from_nx(graph: Any, *args: Any, **kwargs: Any) -> Any:
    """The graph itself. Each call reads it afresh, so that a changed capacity never meets a stale copy."""
    # The dispatcher is about to store the result here, and would warn of a stale copy at each later call.
    (getattr(graph, "__networkx_cache__", None) or {}).get("backends", {}).pop("cutnodes", None)
    return graph


def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    return result


def __getattr__(name: str) -> Callable[..., Any]:
    if name not in FUNCTIONS:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return lambda *args, **kwargs: _plan(name, args, kwargs)()


def _plan(name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> Callable[[], Any]:
    planner = resolve_name(f"cutnodes.backend.served:{name}")
    try:
        signature(planner).bind(*args, **kwargs)
    except TypeError as error:
        raise NotImplementedError(str(error)) from None
    return planner(*args, **kwargs)
