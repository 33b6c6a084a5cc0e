"""How solvers, parameters and numbers are written, the same in every table, figure and sentence."""

import math
from collections.abc import Iterable
from typing import Any

from cutnodes.experiments.peers import PEERS
from cutnodes.experiments.statistics.estimates import NOISE, SELF_TIMED, Estimate
from cutnodes.solvers.registry import SOLVERS

KNOWN_SOLVERS: dict[str, Any] = {**SOLVERS, **PEERS}

NOISY, MIXED, OWN_TIME, NOTHING = "†", "‡", "§", "\N{EN DASH}"
MARKS = {
    NOISY: f"Noisy: rests on runs whose middle half spans more than {NOISE:.0%} of their median.",
    MIXED: "Mixes times from different machines or solver versions, or solvers that were not timed together.",
    OWN_TIME: "Rests on a time that the solver reported itself, and that may leave out its start, input and output.",
}
BOUND_SIGNS = {1: "> ", 0: "", -1: "< "}

FAILURES = {
    "timeout": "time-out",
    "memory": "out of memory",
    "crashed": "crashed",
    "garbled": "garbled output",
    "wrong": "wrong answer",
    "skipped": "skipped",
    "absent": "not measured",
}

_AXES = {
    "n": "n (nodes)",
    "m": "m (edges)",
    "density": "density (%)",
    "P": "capacity factor P",
    "threshold": "threshold (share of the nodes)",
}
_MEANING_OF_K = {
    "test": "% of the nodes in one block",
    "parted": "blocks",
    "path": "nodes on the path",
    "tree": "nodes that may have children",
    "pathgen": "edges on the path",
    "treegen": "nodes that may have children",
    "cactus_path": "cycles",
    "cactus_star": "cycles",
}


def solver_title(name: str) -> str:
    return KNOWN_SOLVERS[name].title if name in KNOWN_SOLVERS else name


def axis_label(variable: str, families: list[Any]) -> str:
    meanings = {_MEANING_OF_K.get(family) for family in families}
    if variable == "k" and len(meanings) == 1 and None not in meanings:
        return f"k ({meanings.pop()})"
    return _AXES.get(variable, variable)


def one_line(text: str) -> str:
    return " ".join("".join(sign if sign.isprintable() else " " for sign in text).split())


def shortened(text: str, most: int) -> str:
    """On one line, and without its middle if it is longer."""
    text = one_line(text)
    return text if len(text) <= most else f"{text[: most // 2 - 1]}…{text[-(most // 2) :]}"


def number(value: Any) -> str:
    """A parameter's value, in full."""
    if value is None:
        return NOTHING
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return f"{value:,}" if isinstance(value, int) and abs(value) >= 10_000 else str(value)


def rounded(value: float, digits: int = 3) -> str:
    """So many significant digits, or all those before the point."""
    short = float(f"{value:.{digits}g}")
    places = max(0, digits - 1 - math.floor(math.log10(short))) if short else 0
    return f"{value:,.{places}f}"


def metric_text(value: float) -> str:
    """A whole number in full, and any other as a time would be."""
    if not 1e-6 < abs(value) < 1e15:
        return f"{value:.3g}"
    return f"{value:,.0f}" if value == int(value) else "-" * (value < 0) + rounded(abs(value))


def group_title(values: Iterable[tuple[str, Any]]) -> str:
    return ", ".join(f"{name} = {number(value)}" for name, value in values)


def percent(share: float | None) -> str:
    return NOTHING if share is None else f"{100 * share:.1f}%".replace(".0%", "%")


def value_text(estimate: Estimate) -> str:
    return BOUND_SIGNS[estimate.bound] + rounded(estimate.value)


def interval_text(estimate: Estimate) -> str:
    return f"[{rounded(estimate.low)}, {rounded(estimate.high)}]" if estimate.has_interval else ""


def estimate_text(estimate: Estimate | None) -> str:
    if estimate is None:
        return "not measured"
    return f"{value_text(estimate)}{MIXED * estimate.mixed} {interval_text(estimate)}".strip()


def marks_of(estimate: Estimate) -> str:
    return NOISY * estimate.noisy + MIXED * estimate.mixed + OWN_TIME * (SELF_TIMED in estimate.origins)


def describe_machine(machine: dict[str, Any]) -> str:
    packages = [f"{name} {version}" for name, version in machine.get("packages", {}).items()]
    forms = {"cpu": "{}", "cores": "{} cores", "memory_gb": "{} GB", "system": "{}", "python": "Python {}"}
    return ", ".join([*(form.format(machine[key]) for key, form in forms.items() if key in machine), *packages])
