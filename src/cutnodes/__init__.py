"""Exact all-pairs minimum cuts.

>>> import cutnodes
>>> network = cutnodes.Network.from_edges(["a", "a", "b"], ["b", "c", "c"], [0.1, 0.2, 5])
>>> cutnodes.cut_tree(network).flow("a", "c")
0.3
"""

from importlib import import_module
from typing import TYPE_CHECKING

# Each name is loaded at its first use, so that `cutnodes --help` waits for neither NumPy nor Numba.
# These imports say the same to type checkers and editors.
if TYPE_CHECKING:
    from cutnodes.analysis.block_report import Blocks as Blocks
    from cutnodes.analysis.node_cuts import NodeCut as NodeCut
    from cutnodes.analysis.planning.reinforce import UnreachableError as UnreachableError
    from cutnodes.analysis.planning.time_limit import TimeLimitError as TimeLimitError
    from cutnodes.analysis.upgrade import Upgrade as Upgrade
    from cutnodes.analysis.variation import Variation as Variation
    from cutnodes.analysis.verification import Verdict as Verdict
    from cutnodes.answers.cut import Cut as Cut
    from cutnodes.answers.cut_tree import CutTree as CutTree
    from cutnodes.answers.cut_tree import KCut as KCut
    from cutnodes.answers.tree_files import load_tree as load_tree
    from cutnodes.answers.tree_files import save_tree as save_tree
    from cutnodes.backend.drop_in import gomory_hu_tree as gomory_hu_tree
    from cutnodes.experiments.measure.timed import Timed as Timed
    from cutnodes.experiments.stored.runs import load_study as load_study
    from cutnodes.generators.families import generate as generate
    from cutnodes.library.connectivity import disjoint_paths as disjoint_paths
    from cutnodes.library.connectivity import min_node_cut as min_node_cut
    from cutnodes.library.drawing import draw as draw
    from cutnodes.library.flows import max_flow as max_flow
    from cutnodes.library.outages import best_upgrades as best_upgrades
    from cutnodes.library.outages import outages as outages
    from cutnodes.library.planning import min_cuts as min_cuts
    from cutnodes.library.planning import reinforce as reinforce
    from cutnodes.library.planning import worst_outages as worst_outages
    from cutnodes.library.trees import blocks as blocks
    from cutnodes.library.trees import cut_tree as cut_tree
    from cutnodes.library.trees import global_min_cut as global_min_cut
    from cutnodes.library.trees import upgrade as upgrade
    from cutnodes.library.trees import vary as vary
    from cutnodes.library.trees import verify as verify
    from cutnodes.networks.errors import InputError as InputError
    from cutnodes.networks.network import Network as Network
    from cutnodes.networks.reading.reader import read as read
    from cutnodes.precompile import compile_solvers as compile_solvers

    __version__: str
else:
    _NAMES = {
        "analysis.block_report": ("Blocks",),
        "analysis.node_cuts": ("NodeCut",),
        "analysis.planning.reinforce": ("UnreachableError",),
        "analysis.planning.time_limit": ("TimeLimitError",),
        "analysis.upgrade": ("Upgrade",),
        "analysis.variation": ("Variation",),
        "analysis.verification": ("Verdict",),
        "answers.cut": ("Cut",),
        "answers.cut_tree": ("CutTree", "KCut"),
        "answers.tree_files": ("load_tree", "save_tree"),
        "backend.drop_in": ("gomory_hu_tree",),
        "experiments.measure.timed": ("Timed",),
        "experiments.stored.runs": ("load_study",),
        "generators.families": ("generate",),
        "library.connectivity": ("disjoint_paths", "min_node_cut"),
        "library.drawing": ("draw",),
        "library.flows": ("max_flow",),
        "library.outages": ("best_upgrades", "outages"),
        "library.planning": ("min_cuts", "reinforce", "worst_outages"),
        "library.trees": ("blocks", "cut_tree", "global_min_cut", "upgrade", "vary", "verify"),
        "networks.errors": ("InputError",),
        "networks.network": ("Network",),
        "networks.reading.reader": ("read",),
        "precompile": ("compile_solvers",),
    }
    _MODULES = {name: module for module, names in _NAMES.items() for name in names}
    __all__ = sorted(_MODULES)

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return import_module("importlib.metadata").version(__name__)
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
