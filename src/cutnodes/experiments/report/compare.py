"""`cutnodes compare`: two studies side by side, with a verdict on each cell and each solver."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from cutnodes.experiments.report.matching import CellPair, ComparedStudy, compared_studies
from cutnodes.experiments.statistics.changes import SAME, VERDICTS, TimeChange, TimeChanges
from cutnodes.experiments.statistics.estimates import SELF_TIMED, Estimate
from cutnodes.experiments.statistics.timings import Key
from cutnodes.experiments.stored import measurements
from cutnodes.experiments.stored.records import load_checked_record
from cutnodes.experiments.stored.set_aside import copies_of
from cutnodes.experiments.tables import table
from cutnodes.experiments.tables.table import Table
from cutnodes.experiments.tables.text_formats import as_text
from cutnodes.experiments.wording import FAILURES, describe_machine, estimate_text, number, one_line, rounded
from cutnodes.networks.errors import InputError, counted

Pairs = dict[Key, CellPair]
#: From the two studies' paths and rows to further lines, which a caller may have to say of some studies.
Further = Callable[[list[tuple[Path, pd.DataFrame]]], list[str]]

#: From this format on, quick solvers are timed with warm caches.
_WARM_FORMAT = 4


class ComparisonText(NamedTuple):
    text: str
    has_failed: bool = False


def compare(a: Path, b: Path, further: Further = lambda _: [], fail_above: float | None = None) -> ComparisonText:
    """Each path is a study's folder or its measurements. The summary is last, where a terminal shows it."""
    tables = [(path, measurements.load(path)) for path in (a, b)]
    first, second = compared_studies(tables)
    pairs = {key: CellPair(cell, second.cells[key]) for key, cell in first.cells.items() if key in second.cells}
    more, described = further(tables), [*_describe("A", first), *_describe("B", second)]
    if not pairs:
        if more and fail_above is None:
            return ComparisonText("\n".join([*described, "No cell is in both, so no time is compared.", "", *more]))
        raise InputError(
            f"nothing to compare: no cell has the same experiment, instance, solver and settings in {a} and {b}. "
            + " ".join(_lone_cells(first, second))
        )
    changes = TimeChanges({key: (pair.a.runs, pair.b.runs) for key, pair in pairs.items() if pair.is_timed})
    lines = [as_text(_cells_table(pairs, changes)), as_text(_solvers_table(pairs, changes)), *more, *described]
    lines += [*_differences(first, second), *_lone_cells(first, second), *_remarks(changes), _summary(pairs, changes)]
    if fail_above is None:
        return ComparisonText("\n".join(lines))
    failures = [one_line(f"Failed: {line}.") for line in _regressions(pairs, changes, fail_above)]
    passed = f"Passed: no solver newly fails, or clearly takes more than {fail_above:g} times as long."
    return ComparisonText("\n".join([*lines, *(failures or [passed])]), bool(failures))


def last_copy(study: Path) -> Path:
    """The measurements that this study replaced most recently."""
    file = measurements.measurements_file(study)
    if not (copies := copies_of(file.parent)):
        measurements.load(file)  # which names a mistyped path
        raise InputError(f"no run has replaced the times in {study}, so there is no earlier copy. Name a second study.")
    return copies[max(copies)]


def _outcome(key: Key, pair: CellPair, changes: TimeChanges) -> str:
    before, now = pair.a.runs.status, pair.b.runs.status
    if key in changes.cells:
        return changes.cells[key].verdict
    if not pair.has_one_network:
        return "another network"
    return "now solved" if now == "ok" else f"{'still' if now == before else 'now'} {FAILURES[now]}"


def _verdict_entries(change: TimeChange | None, otherwise: str, ratio: Estimate | None = None) -> list[table.Entry]:
    """The ratio, the margin and the verdict. Mixing machines or versions is the purpose here, and gets no mark."""
    return [
        table.ratio_entry(change.ratio if change else ratio)._replace(marks=""),
        table.plain(change and f"{change.margin - 1:.0%}"),
        table.plain(change.verdict if change else otherwise),
    ]


_VERDICT_COLUMNS = [
    table.ratio_column("B/A", "ratio"),
    table.plain_column("margin"),
    table.plain_column("verdict", numeric=False),
]


def _cells_table(pairs: Pairs, changes: TimeChanges) -> Table:
    unit = table.unit_for(cell.runs.time for pair in pairs.values() for cell in pair)
    counts = Counter(name for name, _ in dict.fromkeys(setting for key in pairs for setting in key.settings))
    swept = [name for name, count in counts.items() if count > 1]
    columns = [table.plain_column(name, numeric=name in swept) for name in ("experiment", "instance", "solver", *swept)]
    columns += [*(table.plain_column(f"{side} ({unit.name})") for side in "AB"), *_VERDICT_COLUMNS]
    rows = []
    for key, pair in pairs.items():
        bound = pair.b.runs.apart_from(pair.a.runs) if pair.has_one_network and not pair.is_timed else None
        exact = (f"{name} {_in_full(a)} to {_in_full(b)}" for name, (a, b) in pair.exact_changes.items())
        rows.append(
            [
                *map(table.plain, (*key[:3], *map(dict(key.settings).get, swept))),
                *(table.time_entry(cell.runs, unit) for cell in pair),
                *_verdict_entries(changes.cells.get(key), _outcome(key, pair, changes), bound),
                table.plain(", ".join(exact)),
            ]
        )
    caption = "Median times. B/A leaves out the machine's drift; below 1, B is the faster."
    rule = "B is slower or faster if the whole interval is beyond the margin, and the same if all of it is within."
    columns.append(table.plain_column("exact metrics", numeric=False))
    return Table("Every cell", caption, columns, rows, [table.INTERVALS, rule])


def _in_full(value: float) -> str:
    return f"{int(value) if value == int(value) else value:,}"


def _solvers_table(pairs: Pairs, changes: TimeChanges) -> Table:
    outcomes: dict[str, Counter[str]] = defaultdict(Counter)
    for key, pair in pairs.items():
        outcomes[key.solver][_outcome(key, pair, changes)] += 1
    columns = [
        table.plain_column("solver", numeric=False),
        *_VERDICT_COLUMNS,
        table.plain_column("cells", numeric=False),
    ]
    rows = [
        [table.plain(solver), *_verdict_entries(changes.pooled(solver), "not timed"), table.plain(_listed(counts))]
        for solver, counts in outcomes.items()
    ]
    return Table("By solver", "The geometric mean over the cells that both studies timed.", columns, rows)


def _listed(counts: Counter[str]) -> str:
    return ", ".join(f"{counts[name]:,} {name}" for name in dict.fromkeys([*VERDICTS, *counts]) if counts[name])


def _remarks(changes: TimeChanges) -> Iterator[str]:
    if changes.copied:
        yield f"Not timed again, and so {SAME}: {counted(len(changes.copied), 'cell')}."
    if len(changes.cells) > len(changes.copied):
        source = "the reference load" if changes.has_reference else "the typical solver, for want of a reference load,"
        doubt = "" if changes.has_reference else " A change that all solvers share cannot be told from that."
        yield f"The machine's drift: {source} takes {rounded(changes.drift)} times as long in B.{doubt}"


def _summary(pairs: Pairs, changes: TimeChanges) -> str:
    counts = Counter(_outcome(key, pair, changes) for key, pair in pairs.items())
    changed = sum(bool(pair.exact_changes) for pair in pairs.values())
    exact = f" Exact metrics changed in {changed:,}." if changed else ""
    return f"B against A, in {counted(len(pairs), 'cell')}: {_listed(counts)}.{exact}"


def _regressions(pairs: Pairs, changes: TimeChanges, factor: float) -> Iterator[str]:
    def takes(change: TimeChange) -> str:
        return f"takes {estimate_text(replace(change.ratio, origins=frozenset()))} times as long"

    slower = changes.solvers_above(factor)
    for solver, change in slower.items():
        yield f"{solver} {takes(change)}, which is above {factor:g}"
    for key in changes.cells_above(factor):
        if key.solver not in slower:
            yield f"{_title(key)} {takes(changes.cells[key])}, which is above {factor:g}"
    for key, pair in pairs.items():
        if pair.newly_fails:
            yield f"{_title(key)} newly fails: {table.failure_text(pair.b.runs)}"


def _title(key: Key) -> str:
    solver = " ".join([key.solver, *(f"{name}={number(value)}" for name, value in key.settings)])
    return f"{solver} on {key.instance} in {key.experiment}"


def _origins(study: ComparedStudy) -> dict[str, list[str]]:
    origins = defaultdict(list)
    for what, which in sorted({origin for cell in study.cells.values() for origin in cell.runs.origins} - {SELF_TIMED}):
        origins[what].append(which)
    return dict(origins)


def _recorded(study: ComparedStudy, key: str) -> dict[str, Any]:
    """Measurements may come without their record."""
    folder = measurements.measurements_file(study.path).parent
    return load_checked_record(folder).get(key, {}) if (folder / measurements.RECORD_FILE).is_file() else {}


def _describe(letter: str, study: ComparedStudy) -> list[str]:
    known = _recorded(study, "machines")
    machines = _origins(study).get("machine", [])
    described = [describe_machine(known[name]) if name in known else f"machine {name}" for name in machines]
    return [f"{letter}: {study.path}", *(f"   {one_line(machine)}" for machine in described)]


def _differences(first: ComparedStudy, second: ComparedStudy) -> Iterator[str]:
    a, b = _origins(first), _origins(second)
    for what in a:
        if what in b and set(a[what]) != set(b[what]):
            subject = "The machines" if what == "machine" else f"The versions of {what}"
            yield one_line(f"{subject} differ: A has {', '.join(a[what])}; B has {', '.join(b[what])}.")
    old, new = (_recorded(study, "checksums") for study in (first, second))
    files = ((name, own, new.get(each, {}).get(name, own)) for each in old for name, own in old[each].items())
    if edited := list(dict.fromkeys(name for name, before, now in files if before != now)):
        yield one_line(f"B has another file for {counted(len(edited), 'network')}, such as {edited[0]}.")
    cold = [
        letter
        for letter, study in zip("AB", (first, second), strict=True)
        if (study.table["format"] < _WARM_FORMAT).any()
    ]
    if len(cold) == 1:
        yield f"{cold[0]} has an older format, without warm-up calls. Its short times may be longer for that."


def _lone_cells(first: ComparedStudy, second: ComparedStudy) -> Iterator[str]:
    for letter, study, other in (("A", first, second), ("B", second, first)):
        if alone := [key for key in study.cells if key not in other.cells]:
            yield one_line(f"Only in {letter}: {counted(len(alone), 'cell')}, such as {_title(alone[0])}.")
