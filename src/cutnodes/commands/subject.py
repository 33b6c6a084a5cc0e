"""The network that a command asks about, and its tree: saved, or solved when first needed."""

from argparse import Namespace
from functools import cached_property

import numpy as np

from cutnodes.answers.claimed_trees import node_numbers
from cutnodes.answers.cut import Cut
from cutnodes.answers.cut_tree import CutTree
from cutnodes.answers.text_formats import Csv, Json
from cutnodes.answers.tree_files import is_archive, load_tree
from cutnodes.commands.parsers.shared_options import READING, TREE_FORMAT
from cutnodes.commands.startup import spare_linear_algebra
from cutnodes.commands.terminal import progress_bar, remark
from cutnodes.library.trees import cut_tree
from cutnodes.networks.conversion import as_network
from cutnodes.networks.errors import InputError, counted
from cutnodes.networks.network import Network
from cutnodes.networks.queries import Pairs, pair_of
from cutnodes.networks.reading.containers.opening import open_content
from cutnodes.networks.reading.other_tables import read_rows
from cutnodes.solvers.registry import Kind, find_solver
from cutnodes.solvers.shared.interface import PAPER_THRESHOLD
from cutnodes.solvers.solve import checked_threads, checked_threshold


class Subject:
    """Checks the solver's settings, and only then reads FILE and says what it holds."""

    def __init__(self, options: Namespace, kind: Kind = "tree", needs_capacities: bool = True) -> None:
        given = {key: value for key, value in vars(options).items() if value is not None}
        self.solver = find_solver(given["solver"], kind).name if "solver" in given else None
        self.threads = checked_threads(given.get("threads"))
        self.threshold = checked_threshold(given.get("threshold", PAPER_THRESHOLD))
        if options.file == "-" and "-" in (given.get("tree"), given.get("pairs")):
            raise InputError("only one of the two files can be standard input")
        spare_linear_algebra()
        reading = {key: given[key] == "yes" if key == "header" else given[key] for key in READING if key in given}
        self._saved = _saved_tree(options.file, reading | {key: given[key] for key in ["length"] if key in given})
        self.network = (
            self._saved.network
            if self._saved
            else as_network(
                options.file, needs_capacities=needs_capacities, lengths_from=given.get("length"), **reading
            )
        )
        remark(f"{'standard input' if options.file == '-' else options.file}: {self._summary}")
        self.style = (Json if given.get("json") else Csv)(self.network)

    @property
    def saved_tree(self) -> CutTree | None:
        """The tree in FILE, unless a solver was named."""
        return None if self.solver else self._saved

    def whole_network(self) -> Network:
        return self._saved.whole_network() if self._saved else self.network

    @cached_property
    def tree(self) -> CutTree:
        with progress_bar("solving") as progress:
            return self.saved_tree or cut_tree(
                self.whole_network(),
                self.solver,
                threads=self.threads,
                threshold=self.threshold,
                progress=progress,
            )

    def cut(self, ends: list[str]) -> Cut:
        if not ends:
            return self.tree.global_min_cut()
        pair_of(self.network, *ends)  # A mistyped node is refused before the tree is solved.
        return self.tree.min_cut(*ends)

    def read_pairs(self, path: str) -> Pairs:
        listing = read_rows(open_content(path), "source,target", capacity="none")
        number = node_numbers(self.network, listing.labels)
        sources, targets = number[listing.tails], number[listing.heads]
        for row in np.flatnonzero((sources < 0) | (targets < 0) | (sources == targets))[:1].tolist():
            try:
                pair_of(self.network, listing.labels[listing.tails[row]], listing.labels[listing.heads[row]])
            except InputError as error:
                raise InputError(f"{listing.where(row)}: {error}") from None
        return Pairs(sources, targets)

    @property
    def _summary(self) -> str:
        if self._saved and not self._saved.knows_edges:
            return f"a cut tree of {counted(self.network.node_count, 'node')}"
        return self.network.summary


def _saved_tree(path: str, reading: dict[str, object]) -> CutTree | None:
    if reading.get("format") != TREE_FORMAT and not is_archive(path):
        return None
    for option, value in reading.items():
        if (option, value) != ("format", TREE_FORMAT):
            raise InputError(f"--{option.replace('_', '-')} does not apply to {path}, which is a saved tree")
    return load_tree(path)
