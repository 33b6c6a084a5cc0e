"""Two studies side by side, with what changed beyond noise."""

from collections import Counter, defaultdict
from pathlib import Path
from typing import NamedTuple

from cutnodes.experiments.statistics.changes import FASTER, SAME, SLOWER, judge_changes
from cutnodes.experiments.statistics.estimates import SELF_TIMED, Estimate, geometric_mean
from cutnodes.experiments.statistics.timings import CellRuns, Key, MeasuredInstance, gather
from cutnodes.experiments.stored import measurements
from cutnodes.experiments.tables import table
from cutnodes.experiments.tables.table import Table
from cutnodes.experiments.tables.text_formats import as_text
from cutnodes.experiments.wording import FAILURES, describe_machine, number, one_line, rounded
from cutnodes.networks.errors import InputError, counted
from cutnodes.paper.compared_verdicts import compared_verdicts


class Side(NamedTuple):
    path: Path
    cells: dict[Key, CellRuns]
    instances: dict[tuple[str, str], MeasuredInstance]


class Match(NamedTuple):
    key: Key
    a: CellRuns
    b: CellRuns
    ratio: Estimate | None  # B's time over A's, without the drift
    change: str


def compare(a: Path, b: Path) -> str:
    """Each path is a study's folder or its measurements. The summary is last, where a terminal shows it."""
    tables = [(path, measurements.load(path)) for path in (a, b)]
    first, second = _without_lone_runs([Side(path, *gather(rows)) for path, rows in tables])
    matches, drift = _matches(first, second)
    verdicts = compared_verdicts(tables)
    if verdicts and not matches:
        return "\n".join(
            [
                *_describe("A", first),
                *_describe("B", second),
                "No cell is in both, so no time is compared.",
                "",
                *verdicts,
            ]
        )
    if not matches:
        raise InputError(
            f"nothing to compare: no cell has the same experiment, instance, solver and settings in {a} and {b}. "
            + " ".join(_lone_cells(first, second))
        )
    lines = [*_describe("A", first), *_describe("B", second), *_differences(first, second)]
    lines += [*_lone_cells(first, second), *_drift_lines(matches, drift), _summary(matches)]
    return "\n".join([as_text(_cells_table(matches)), as_text(_solvers_table(matches)), *verdicts, *lines])


def _without_lone_runs(sides: list[Side]) -> list[Side]:
    """Three runs can be compared with five. The number tells cells apart only where it is swept."""
    swept = set()
    for side in sides:
        counts = Counter(
            experiment for experiment, _ in {(key.experiment, dict(key.settings).get("runs")) for key in side.cells}
        )
        swept |= {experiment for experiment, count in counts.items() if count > 1}
    return [
        side._replace(
            cells={key if key.experiment in swept else _without_runs(key): cell for key, cell in side.cells.items()}
        )
        for side in sides
    ]


def _without_runs(key: Key) -> Key:
    return key._replace(settings=tuple(setting for setting in key.settings if setting[0] != "runs"))


def _matches(first: Side, second: Side) -> tuple[list[Match], float | None]:
    """The cells that both have, and the machine's drift from A to B."""
    common = {key: (cell, second.cells[key]) for key, cell in first.cells.items() if key in second.cells}
    sizes = {key: {_size(side, key) for side in (first, second)} - {None} for key in common}
    timed = {key: (a, b) for key, (a, b) in common.items() if a.times and b.times and len(sizes[key]) < 2}
    changes, drift = judge_changes(timed)
    matches = []
    for key, (a, b) in common.items():
        if key in changes:
            matches.append(Match(key, a, b, *changes[key]))
        elif len(sizes[key]) > 1:
            matches.append(Match(key, a, b, None, "another network"))
        elif a.status == b.status:
            matches.append(Match(key, a, b, None, f"still {FAILURES[b.status]}"))
        else:
            change = "now solved" if b.status == "ok" else f"now {FAILURES[b.status]}"
            matches.append(Match(key, a, b, b.apart_from(a), change))
    return matches, drift


def _size(side: Side, key: Key) -> tuple[int, int | None] | None:
    instance = side.instances[key.experiment, key.instance]
    return (instance.nodes, instance.edges) if instance.nodes else None


def _cells_table(matches: list[Match]) -> Table:
    unit = table.unit_for(cell.time for match in matches for cell in (match.a, match.b))
    counts = Counter(name for name, _ in dict.fromkeys(setting for match in matches for setting in match.key.settings))
    swept = [name for name, count in counts.items() if count > 1]
    names = ["experiment", "instance", "solver", *swept]
    columns = [table.plain_column(name, numeric=name in swept) for name in names]
    columns += [
        *(table.plain_column(f"{side} ({unit.name})") for side in "AB"),
        table.ratio_column("B/A", "ratio"),
    ]
    rows = [
        [
            *map(table.plain, (*match.key[:3], *map(dict(match.key.settings).get, swept))),
            *(table.time_entry(cell, unit) for cell in (match.a, match.b)),
            _unmarked(match.ratio),
            *map(table.plain, (match.change, _work_change(match))),
        ]
        for match in matches
    ]
    caption = "Median times. B/A leaves out the machine's drift; below 1, B is the faster."
    columns += [table.plain_column("change", numeric=False), table.plain_column("work counts", numeric=False)]
    return Table("Every cell", caption, columns, rows, [table.INTERVALS])


def _solvers_table(matches: list[Match]) -> Table:
    by_solver = defaultdict(list)
    for match in matches:
        by_solver[match.key.solver].append(match)
    changes = (FASTER, SLOWER, SAME)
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


def _work_change(match: Match) -> str:
    """Counts are exact, so any difference is a change."""
    counts = ((name, count, match.b.work.get(name, count)) for name, count in match.a.work.items())
    return ", ".join(f"{name} {a:,} to {b:,}" for name, a, b in counts if a != b)


def _drift_lines(matches: list[Match], drift: float | None) -> list[str]:
    if drift is None:
        return []
    normalized = all(match.a.references and match.b.references for match in matches if match.a.times and match.b.times)
    source = "the reference load" if normalized else "the typical solver, for want of a reference load,"
    doubt = "" if normalized else " A change that all solvers share cannot be told from that."
    return [f"The machine's drift: {source} takes {rounded(drift)} times as long in B.{doubt}"]


def _origins(side: Side) -> dict[str, list[str]]:
    origins = defaultdict(list)
    for what, which in sorted({origin for cell in side.cells.values() for origin in cell.origins} - {SELF_TIMED}):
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
    return lines


def _lone_cells(first: Side, second: Side) -> list[str]:
    lines = []
    for letter, side, other in (("A", first, second), ("B", second, first)):
        if alone := [key for key in side.cells if key not in other.cells]:
            example = " ".join([*alone[0][:3], *(f"{name}={number(value)}" for name, value in alone[0].settings)])
            lines.append(one_line(f"Only in {letter}: {counted(len(alone), 'cell')}, such as {example}."))
    return lines


def _summary(matches: list[Match]) -> str:
    counts = Counter(dict.fromkeys((FASTER, SLOWER, SAME), 0))
    counts.update(match.change for match in matches)
    listed = ", ".join(f"{count:,} {change}" for change, count in counts.items())
    worked = sum(bool(_work_change(match)) for match in matches)
    work = f" Work counts changed in {worked:,}." if worked else ""
    return f"B against A, in {counted(len(matches), 'cell')}: {listed}.{work}"
