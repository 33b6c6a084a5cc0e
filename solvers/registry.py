"""The table of solver names. Importing it loads neither a kernel nor NumPy, so `--help` can read it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any, Literal

from cutnodes.networks.errors import InputError, unknown

if TYPE_CHECKING:
    import numpy as np

    from cutnodes.networks.network import Network
    from cutnodes.solvers.shared.interface import Settings

Kind = Literal["tree", "flow", "global"]
_KIND_NAMES = {"tree": "cut tree solver", "flow": "single flow solver", "global": "global cut solver"}


@dataclass(frozen=True)
class Solver:
    name: str
    kind: Kind
    title: str
    maker: str  # module:function under cutnodes.solvers, which makes the call
    options: Mapping[str, bool] = field(default_factory=dict)
    reads: tuple[str, ...] = ()  # the settings that it heeds, beside source and sink
    fixed_threshold: float | None = None

    def prepare(self, network: Network, settings: Settings, control: np.ndarray | None = None) -> Callable[[], Any]:
        """The call that a clock times. It returns a `TreeAnswer` or a `FlowAnswer`."""
        if self.fixed_threshold is not None:
            settings = settings._replace(threshold=self.fixed_threshold)
        return self._make(network, settings, _interface().new_control() if control is None else control, **self.options)

    @cached_property
    def _make(self) -> Callable[..., Callable[[], Any]]:
        return resolve_name(f"cutnodes.solvers.{self.maker}")


@cache
def _interface() -> Any:
    return resolve_name("cutnodes.solvers.shared.interface")


_TREE, _FLOW = "paper.calls:tree_call", "paper.calls:flow_call"
_WHOLE, _SPLIT = {"split": False}, {"split": True}
_KERNEL, _THRESHOLD = ("kernel",), ("threshold", "kernel")

SOLVERS = {
    solver.name: solver
    for solver in (
        Solver("sweep", "tree", "Sweep", "sweep.tasks:tree_call", reads=("threads",)),
        Solver("gus", "tree", "GUS", _TREE, _WHOLE, _KERNEL),
        Solver("cn", "tree", "CN", _TREE, _SPLIT, _THRESHOLD),
        Solver("cn_0", "tree", "CN_0", _TREE, _SPLIT, _KERNEL, fixed_threshold=0),
        Solver("cn_1", "tree", "CN_1", _TREE, _SPLIT, _KERNEL, fixed_threshold=1),
        Solver("gh", "tree", "GH", _TREE, _WHOLE | {"contract": True}, _KERNEL),
        Solver("cn_gh", "tree", "CN_GH", _TREE, _SPLIT | {"contract": True}, _THRESHOLD),
        Solver("local_flow", "flow", "LocalFlow", "local_flow.flow_calls:flow_call"),
        Solver("maxflow", "flow", "MaxFlow", _FLOW, _WHOLE, _KERNEL),
        Solver("maxflow_cn", "flow", "MaxFlow_CN", _FLOW, _SPLIT, _THRESHOLD),
        Solver("maxflow_cn_0", "flow", "MaxFlow_CN_0", _FLOW, _SPLIT, _KERNEL, fixed_threshold=0),
        Solver("maxflow_cn_1", "flow", "MaxFlow_CN_1", _FLOW, _SPLIT, _KERNEL, fixed_threshold=1),
        Solver("maxflow_full", "flow", "MaxFlow_Full", _FLOW, _WHOLE | {"full": True}, _KERNEL),
        Solver("maxflow_cn_full", "flow", "MaxFlow_CN_Full", _FLOW, _SPLIT | {"full": True}, _THRESHOLD),
        Solver("global_cut", "global", "GlobalCut", "global_cut.global_call:cut_call", reads=("threads",)),
    )
}

DEFAULT_TREE_SOLVER = "sweep"
DEFAULT_FLOW_SOLVER = "local_flow"
DEFAULT_GLOBAL_SOLVER = "global_cut"


def names_of(kind: Kind) -> list[str]:
    return [solver.name for solver in SOLVERS.values() if solver.kind == kind]


def find_solver(name: str, kind: Kind) -> Solver:
    known = SOLVERS.get(name) if isinstance(name, str) else None
    if known and known.kind == kind:
        return known
    allowed, what = names_of(kind), _KIND_NAMES[kind]
    if known:
        raise InputError(f"{name!r} is not a {what}. Allowed: {', '.join(allowed)}.")
    raise unknown(what, name, allowed)
