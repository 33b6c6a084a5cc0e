"""The parts of a report, and those that any study gets."""

from typing import NamedTuple

from cutnodes.experiments.figures.picture import Picture
from cutnodes.experiments.report.contents import Contents
from cutnodes.experiments.statistics.cases import Study
from cutnodes.experiments.statistics.control import controls
from cutnodes.experiments.statistics.pairs import KINDS
from cutnodes.experiments.tables.experiment_table import experiment_table, means_table
from cutnodes.experiments.tables.peers_table import peers_table
from cutnodes.experiments.tables.table import Table


class Block(NamedTuple):
    """A table or a figure. One with a `fold` opens on a click on that text."""

    name: str  # of its files
    table: Table | None = None
    picture: Picture | None = None
    fold: str = ""


class Section(NamedTuple):
    anchor: str
    heading: str
    paragraphs: list[str]
    blocks: list[Block]
    template: str = ""  # of what follows the paragraphs


def own_sections(study: Study, contents: Contents, pictures: dict[str, Picture]) -> list[Section]:
    names, sections = contents.names, []
    if "peers" in names:
        blocks = [Block(names["peers"], peers_table(study)), Block(names["scaling"], None, pictures[names["scaling"]])]
        sections.append(Section("peers", "Other libraries at a glance", [], blocks))
    titles = [each.title for each in study.experiments.values()]
    for place, (name, each) in enumerate(study.experiments.items(), start=1):
        if not each.design and name in contents.figures:
            figures = [figure for figure in (names.get(f"{name}_heat_map"), name) if figure]
            blocks = [Block(figure, picture=pictures[figure]) for figure in figures]
            # A table for each problem fits a screen better than the file's one for all.
            for kind in filter(each.solvers, KINDS):
                means = names.get(f"{name}_means")
                blocks += [Block(means, means_table(study, name, [kind]))] if means else []
                blocks.append(Block(name, experiment_table(study, name, [kind]), fold="Seed by seed" * bool(means)))
            for file, exhibit in contents.standard[name]:
                is_table = contents.tables.get(file) is exhibit
                blocks.append(Block(file, exhibit.make(study)) if is_table else Block(file, picture=pictures[file]))
            heading = each.title if titles.count(each.title) == 1 else f"{each.title}: {name}"
            sections.append(Section(f"experiment-{place}", heading, [], blocks))
    if sentences := [control.sentence for control in controls(study)]:
        guide = "One solver is also timed against itself, as if it were two. A sound clock gives a speed-up of 1."
        sections.append(Section("control", "The control", [guide, *sentences], []))
    return sections
