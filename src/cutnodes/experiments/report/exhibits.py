"""All of a study's tables and figures, under the names of their files."""

from functools import partial
from typing import NamedTuple

from cutnodes.experiments.figures.drawing import Picture, develop, looks_for
from cutnodes.experiments.figures.experiment_figure import experiment_figure
from cutnodes.experiments.figures.heat_map import heat_map
from cutnodes.experiments.paper.paper_figures import beyond_figure, scaling_figure, work_figure
from cutnodes.experiments.paper.paper_tables import beyond_table, paper_table, work_table
from cutnodes.experiments.paper.threshold import threshold_figure
from cutnodes.experiments.report.contents import NUMBERED
from cutnodes.experiments.statistics.cases import Study
from cutnodes.experiments.tables.experiment_table import experiment_table
from cutnodes.experiments.tables.peers_table import peers_table
from cutnodes.experiments.tables.table import Table

_SUMMARY_TABLES = {"work": work_table, "beyond": beyond_table, "peers": peers_table}
_SUMMARY_FIGURES = {
    "threshold": threshold_figure,
    "work": work_figure,
    "beyond": beyond_figure,
    "scaling": scaling_figure,
}


class Exhibits(NamedTuple):
    tables: dict[str, Table]
    pictures: dict[str, Picture]


def make_tables(study: Study) -> dict[str, Table]:
    tables = {
        name: paper_table(each, each.design) if each.design and name in NUMBERED else experiment_table(each)
        for name, each in study.experiments.items()
    }
    for summary, name in study.layout.summaries.items():
        if summary in _SUMMARY_TABLES:
            tables[name] = _SUMMARY_TABLES[summary](study)
    return tables


def make_pictures(study: Study) -> dict[str, Picture]:
    layout, looks = study.layout, looks_for(study.solvers)
    drawings = {name: partial(experiment_figure, study.experiments[name], looks) for name in layout.figures}
    drawings |= {name: partial(heat_map, study.experiments[of]) for of, name in layout.heat_maps.items()}
    for summary, name in layout.summaries.items():
        if summary in _SUMMARY_FIGURES:
            drawings[name] = partial(_SUMMARY_FIGURES[summary], study, looks)
    return {name: develop(draw) for name, draw in drawings.items()}
