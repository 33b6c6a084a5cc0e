"""A study that sweeps the kernel, n or P is the paper's experiment several times over. Each variant is judged alone."""

from collections.abc import Callable
from dataclasses import replace

from cutnodes.experiments.statistics.cases import Case, Study
from cutnodes.experiments.tables import table
from cutnodes.experiments.tables.table import Table
from cutnodes.paper.designs import Variant, axes_of, find_designs, variant_configs
from cutnodes.solvers.shared.interface import KERNELS

_DEFAULTS = {"kernel": KERNELS[0], "P": 1}
VARIANT_COLUMNS = [table.plain_column("Kernel", numeric=False), table.plain_column("n"), table.plain_column("P", "P")]


def variants_of(study: Study) -> dict[Variant, Study]:
    """Each keeps all the study's cells, so a control that fails counts against every variant."""
    found = {}
    for variant, config in variant_configs(study.record["config"]).items():
        experiments = {}
        for name, design in find_designs(config).items():
            whole = study.experiments[name]
            swept = [axis for axis, values in axes_of(whole.config).items() if len(values) > 1]
            cases = [case for case in whole.cases if _is_of(case, variant, swept)]
            experiments[name] = replace(whole, cases=cases, design=design)
        found[variant] = replace(study, record=study.record | {"config": config}, experiments=experiments)
    return found


def _is_of(case: Case, variant: Variant, axes: list[str]) -> bool:
    return all(case.values.get(axis, _DEFAULTS.get(axis)) == getattr(variant, axis) for axis in axes)


def stacked(study: Study, make: Callable[[Study], Table]) -> Table:
    """One table with the rows of every variant. It names them if there are several."""
    tables = {variant: make(each) for variant, each in variants_of(study).items()}
    first, *others = tables.values()
    rows = [[*map(table.plain, variant), *row] for variant, each in tables.items() for row in each.rows]
    return replace(first, columns=[*VARIANT_COLUMNS, *first.columns], rows=rows) if others else first
