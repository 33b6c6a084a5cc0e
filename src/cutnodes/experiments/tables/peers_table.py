"""Our solvers against other libraries, experiment by experiment."""

from collections import defaultdict
from collections.abc import Iterator

from cutnodes.experiments.peers import PEERS
from cutnodes.experiments.statistics.cases import Case, Study, mean_speedup
from cutnodes.experiments.statistics.estimates import Estimate
from cutnodes.experiments.tables import table
from cutnodes.experiments.tables.table import Entry, Table
from cutnodes.experiments.wording import solver_title


def peers_table(study: Study) -> Table:
    columns = [
        *(table.plain_column(heading, numeric=False) for heading in ("Experiment", "Solver", "Peer")),
        table.Column("Compared", ("compared", "cases")),
        table.ratio_column("Geometric mean", "geometric_mean"),
        table.ratio_column("Least", "least"),
    ]
    rows = [
        [*map(table.plain, (title, solver_title(solver), solver_title(peer))), *_entries(cases, solver, peer)]
        for (title, solver, peer), cases in _matches(study).items()
    ]
    caption = "The peer's time over the solver's: above 1, the solver is the faster."
    remarks = [
        "After a time-out the limit stands in for the time, which makes the ratio a bound.",
        table.INTERVALS,
    ]
    return Table("Speed-ups over peers", caption, columns, rows, remarks, key_columns=3)


def _matches(study: Study) -> dict[tuple[str, str, str], list[Case]]:
    """Experiments that share a title count as one."""
    matches: dict[tuple[str, str, str], list[Case]] = defaultdict(list)
    for experiment in study.experiments.values():
        for solver, kind in experiment.kinds.items():
            for peer in experiment.solvers(kind):
                if peer in PEERS and solver not in PEERS:
                    matches[experiment.title, solver, peer] += experiment.cases
    return matches


def _entries(cases: list[Case], solver: str, peer: str) -> Iterator[Entry]:
    """A network that was skipped is left out, and counted. Any other failure leaves the ratio unknown."""
    skipped = [[cell for cell in (case.cell(peer), case.cell(solver)) if cell.status == "skipped"] for case in cases]
    taken = [case for case, cells in zip(cases, skipped, strict=True) if not cells]
    reason = next((table.failure_text(cells[0]) for cells in skipped if cells), "")
    yield Entry(f"{len(taken)} of {len(cases)}", (len(taken), len(cases)), failure=reason)
    ratios = [case.speedup(solver, peer) for case in taken]
    cells = [case.cell(name) for case in taken or cases for name in (peer, solver)]
    mean = mean_speedup(taken, solver, peer)
    yield table.pooled_entry(mean, cells)
    yield table.pooled_entry(mean and _least([ratio for ratio in ratios if ratio]), cells)


def _least(ratios: list[Estimate]) -> Estimate:
    least = min(ratios, key=lambda ratio: ratio.value)
    if any(ratio.bound < 0 for ratio in ratios):
        # A ratio that is only bounded from above may be lower still.
        return Estimate(least.value, bound=-1, noisy=least.noisy, origins=least.origins)
    return least
