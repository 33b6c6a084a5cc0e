"""The list of a study's cells that have no time, with the reasons."""

import pandas as pd

from cutnodes.experiments.statistics.timings import gather
from cutnodes.experiments.stored.columns import FAULTS
from cutnodes.experiments.wording import number, one_line
from cutnodes.networks.errors import counted

#: The gravest come last, where a terminal shows them.
_HEADINGS = {
    ("skipped",): "Skipped: {}.",
    ("timeout", "memory"): "Stopped at a limit: {}.",
    FAULTS: "The study fails, because of {}. Mend the solver, and the same command times it again.",
}


def describe_untimed(table: pd.DataFrame) -> str:
    """A paragraph for each kind, with a heading and a line for each cell."""
    cells, paragraphs = gather(table[table["status"] != "ok"])[0], []
    for statuses, heading in _HEADINGS.items():
        lines = []
        for key, cell in cells.items():
            if cell.status in statuses:
                settings = (f"{name}={number(value)}" for name, value in key.settings if name != "runs")
                solver = " ".join([key.solver, *settings])
                lines.append(
                    "  " + one_line(f"{key.experiment}: {solver} on {key.instance}: {cell.status}: {cell.reason}")
                )
        if lines:
            paragraphs.append("\n".join([heading.format(counted(len(lines), "cell")), *lines, ""]))
    return "\n".join(paragraphs)
