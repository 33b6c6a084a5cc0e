"""Two studies side by side, with what changed beyond noise."""

from collections import Counter, defaultdict
from pathlib import Path
from typing import NamedTuple

from cutnodes.experiments.statistics.estimates import Estimate, geometric_mean
from cutnodes.experiments.statistics.timings import SETTINGS, Cell, Instance, Key, gather
from cutnodes.experiments.statistics.verdicts import lies_in
from cutnodes.experiments.stored import measurements
from cutnodes.experiments.tables import table
from cutnodes.experiments.tables.table import Table
from cutnodes.experiments.tables.text_formats import as_text
from cutnodes.experiments.wording import FAILURES, describe_machine, number, one_line
from cutnodes.networks.errors import counted

#: Two runs of a study drift by some percent, which the runs inside each cannot show.
_LEAST_CHANGE = 1.05
_FASTER, _SLOWER, _SAME, _UNKNOWN = "faster", "slower", "within noise", "too few runs"


class Side(NamedTuple):
    path: Path
    cells: dict[Key, Cell]
    instances: dict[tuple[str, str], Instance]


class Match(NamedTuple):
    key: Key
    a: Cell
    b: Cell
    ratio: Estimate | None  # B's time over A's
    change: str


def compare(a: Path, b: Path) -> str:
    """Each path is a study's folder or its measurements. The summary is last, where a terminal shows it."""
    first, second = _without_lone_runs([Side(path, *gather(measurements.load(path))) for path in (a, b)])
    matches = [_match(key, first, second) for key in first.cells if key in second.cells]
    parts = [as_text(_cells_table(matches)), as_text(_solvers_table(matches))] if matches else []
    lines = [*_describe("A", first), *_describe("B", second), *_differences(first, second), _summary(matches)]
    return "\n".join([*parts, *lines])


def _without_lone_runs(sides: list[Side]) -> list[Side]:
    """Three runs can be held against five. The number tells cells apart only where it is swept."""
    swept = set()
    for side in sides:
        counts = Counter(experiment for experiment, _ in {(key.experiment, key.runs) for key in side.cells})
        swept |= {experiment for experiment, count in counts.items() if count > 1}
    return [
        side._replace(
            cells={
                key if key.experiment in swept else key._replace(runs=None): cell for key, cell in side.cells.items()
            }
        )
        for side in sides
    ]


def _match(key: Key, first: Side, second: Side) -> Match:
    a, b = first.cells[key], second.cells[key]
    instances = [side.instances[key.experiment, key.instance] for side in (first, second)]
    if len({(each.nodes, each.edges) for each in instances if each.nodes}) > 1:
        return Match(key, a, b, None, "another network")
    ratio = b.over(a)
    if a.status != b.status:
        change = "now solved" if b.status == "ok" else f"now {FAILURES[b.status]}"
    elif a.status != "ok":
        return Match(key, a, b, None, f"still {FAILURES[b.status]}")
    else:
        change = _change(ratio)
    return Match(key, a, b, ratio, change)


def _change(ratio: Estimate | None) -> str:
    if ratio is None or not ratio.has_interval:
        return _UNKNOWN
    if lies_in(ratio, least=_LEAST_CHANGE):
        return _SLOWER
    return _FASTER if lies_in(ratio, most=1 / _LEAST_CHANGE) else _SAME


def _cells_table(matches: list[Match]) -> Table:
    unit = table.unit_for(cell.time for match in matches for cell in (match.a, match.b))
    swept = [name for name in SETTINGS if len({getattr(match.key, name) for match in matches} - {None}) > 1]
    names = ["experiment", "instance", "solver", *swept]
    columns = [table.plain_column(name, numeric=name in swept) for name in names]
    columns += [
        *(table.plain_column(f"{side} ({unit.name})") for side in "AB"),
        table.ratio_column("B/A", "ratio"),
    ]
    rows = [
        [
            *(table.plain(getattr(match.key, name)) for name in names),
            *(table.time_entry(cell, unit) for cell in (match.a, match.b)),
            _unmarked(match.ratio),
            table.plain(match.change + ", other work counts" * _work_differs(match)),
        ]
        for match in matches
    ]
    caption = "Median times. Below 1, B is the faster."
    change = f"A time has changed if that whole interval is more than {_LEAST_CHANGE - 1:.0%} from 1."
    return Table(
        "Every cell",
        caption,
        [*columns, table.plain_column("change", numeric=False)],
        rows,
        [table.INTERVALS, change],
    )


def _solvers_table(matches: list[Match]) -> Table:
    by_solver = defaultdict(list)
    for match in matches:
        by_solver[match.key.solver].append(match)
    changes = (_FASTER, _SLOWER, _SAME)
    columns = [table.plain_column("solver", numeric=False), table.ratio_column("B/A", "ratio")]
    columns += map(table.plain_column, (*changes, "other"))
    rows = []
    for solver, own in by_solver.items():
        mean = geometric_mean(match.ratio for match in own if match.ratio and not match.ratio.bound)
        counts = [sum(match.change == change for match in own) for change in changes]
        rows.append([table.plain(solver), _unmarked(mean), *map(table.count, (*counts, len(own) - sum(counts)))])
    return Table("By solver", "The geometric mean over the cells that both studies timed.", columns, rows)


def _unmarked(ratio: Estimate | None) -> table.Entry:
    """Mixing machines or versions is the purpose here, and is announced once."""
    return table.ratio_entry(ratio)._replace(marks="")


def _work_differs(match: Match) -> bool:
    return bool(match.a.work and match.b.work and match.a.work != match.b.work)


def _origins(side: Side) -> dict[str, list[str]]:
    origins = defaultdict(list)
    for what, which in sorted({origin for cell in side.cells.values() for origin in cell.origins}):
        origins[what].append(which)
    return dict(origins)


def _describe(letter: str, side: Side) -> list[str]:
    folder = measurements.measurements_file(side.path).parent
    known = measurements.load_record(folder)["machines"] if (folder / measurements.RECORD_FILE).is_file() else {}
    machines = _origins(side).get("machine", [])
    described = [describe_machine(known[name]) if name in known else f"machine {name}" for name in machines]
    return [f"{letter}: {side.path}", *(f"   {one_line(machine)}" for machine in described)]


def _differences(first: Side, second: Side) -> list[str]:
    a, b = _origins(first), _origins(second)
    lines = []
    for what in a:
        if what in b and len({*a[what], *b[what]}) > 1:
            subject = "The machines" if what == "machine" else f"The versions of {what}"
            lines.append(one_line(f"{subject} differ: A has {', '.join(a[what])}; B has {', '.join(b[what])}."))
    for letter, side, other in (("A", first, second), ("B", second, first)):
        if alone := [key for key in side.cells if key not in other.cells]:
            example = " ".join(number(part) for part in alone[0] if part is not None)
            lines.append(one_line(f"Only in {letter}: {counted(len(alone), 'cell')}, such as {example}."))
    return lines


def _summary(matches: list[Match]) -> str:
    if not matches:
        return "Nothing to compare: no cell has the same experiment, instance, solver and settings in both."
    counts = Counter(dict.fromkeys((_FASTER, _SLOWER, _SAME), 0))
    counts.update(match.change for match in matches)
    listed = ", ".join(f"{count:,} {change}" for change, count in counts.items())
    return f"B against A, in {counted(len(matches), 'cell')}: {listed}."
