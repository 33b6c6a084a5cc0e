"""report.html: one page that needs no other file, no network and no script."""

import base64
import io
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from pkgutil import resolve_name
from typing import NamedTuple

import yaml
from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template
from PIL import Image

from cutnodes.experiments.figures.drawing import CAPTION_KEY
from cutnodes.experiments.report.contents import Contents, Exhibit
from cutnodes.experiments.statistics.cases import Study
from cutnodes.experiments.statistics.cautions import cautions
from cutnodes.experiments.statistics.control import controls
from cutnodes.experiments.statistics.estimates import SELF_TIMED
from cutnodes.experiments.statistics.pairs import KINDS
from cutnodes.experiments.tables.experiment_table import experiment_table, means_table
from cutnodes.experiments.tables.table import Table
from cutnodes.experiments.wording import describe_machine
from cutnodes.networks.errors import counted


class InlineImage(NamedTuple):
    """A finished figure, whose PNG file carries its caption."""

    caption: str
    width: int
    height: int
    source: str  # a data URL


Images = Mapping[str, InlineImage]


class Item(NamedTuple):
    """A table or a figure on the page. One with a `fold` opens on a click on that text."""

    name: str  # of its files
    table: Table | None = None
    image: InlineImage | None = None
    fold: str = ""


class Section(NamedTuple):
    anchor: str
    heading: str
    paragraphs: Sequence[str] = ()
    items: Sequence[Item] = ()
    markup: str = ""  # what a template gave, to follow the paragraphs


class Opening(NamedTuple):
    """What a supplement puts before the general sections."""

    title: str = ""  # unless the study has one
    cautions: Sequence[str] = ()
    sections: Sequence[Section] = ()
    style_sheet: str = ""


def report(study: Study, contents: Contents, files: Mapping[str, bytes]) -> str:
    """`files` holds the figures, by their paths within the study's folder."""
    config, maker = study.record["config"], contents.supplement.opening
    images = {name: _inline(files[f"figures/{name}.png"]) for name in contents.figures}
    opening = resolve_name(maker)(study, contents, images) if maker else Opening()
    return load_template(Path(__file__).with_name("page.html")).render(
        title=config.get("title") or opening.title or config.get("name", "A study"),
        subtitle=_subtitle(study),
        style_sheet=opening.style_sheet,
        cautions=[*cautions(study), *opening.cautions],
        sections=[*opening.sections, *_sections(study, contents, images)],
        setup=_setup(study),
        config=yaml.dump(config, Dumper=yaml.SafeDumper, sort_keys=False, allow_unicode=True, default_flow_style=None),
    )


def load_template(file: Path) -> Template:
    environment = Environment(
        loader=FileSystemLoader(file.parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    return environment.get_template(file.name)


def _inline(png: bytes) -> InlineImage:
    with Image.open(io.BytesIO(png)) as image:
        source = f"data:image/png;base64,{base64.b64encode(png).decode()}"
        return InlineImage(image.info[CAPTION_KEY], *image.size, source)


def _sections(study: Study, contents: Contents, images: Images) -> Iterator[Section]:
    if items := [item for each in contents.overall.items() for item in _items(study, *each, images)]:
        yield Section("peers", "Other libraries at a glance", items=items)
    titles = [each.title for each in study.experiments.values()]
    for place, (name, each) in enumerate(study.experiments.items(), start=1):
        if exhibits := contents.by_experiment.get(name):
            heading = each.title if titles.count(each.title) == 1 else f"{each.title}: {name}"
            yield Section(f"experiment-{place}", heading, items=_experiment_items(study, name, exhibits, images))
    if sentences := [control.sentence for control in controls(study)]:
        guide = "One solver is also timed against itself, as if it were two. A sound clock gives a speed-up of 1."
        yield Section("control", "The control", [guide, *sentences])


def _experiment_items(study: Study, name: str, exhibits: list[tuple[str, Exhibit]], images: Images) -> list[Item]:
    """A table of times for each problem fits a screen better than the file's one for all."""
    (own, _), *further = exhibits
    means = next((file for file, exhibit in further if exhibit.table.endswith(":means_table")), "")
    items = [Item(own, image=images[own])]
    for kind in filter(study.experiments[name].solvers, KINDS):
        items += [Item(means, means_table(study, name, [kind]))] if means else []
        items.append(Item(own, experiment_table(study, name, [kind]), fold="Seed by seed" * bool(means)))
    return items + [item for file, exhibit in further if file != means for item in _items(study, file, exhibit, images)]


def _items(study: Study, name: str, exhibit: Exhibit, images: Images) -> Iterator[Item]:
    if exhibit.figure:
        yield Item(name, image=images[name])
    if exhibit.table:
        yield Item(name, exhibit.make_table(study))


def _subtitle(study: Study) -> str:
    instances = counted(len({key.instance for key in study.cells}), "network")
    runs = counted(sum(len(cell.times) for cell in study.cells.values()), "checked run")
    processors = dict.fromkeys(machine.get("cpu") for machine in study.record["machines"].values())
    parts = [
        instances,
        counted(len(study.solvers), "solver"),
        runs,
        *processors,
        str(study.record.get("date", ""))[:10],
    ]
    return " · ".join(filter(None, parts))


def _setup(study: Study) -> dict[str, str]:
    record = study.record
    facts: dict[str, str | None] = {
        f"Machine {name}": describe_machine(machine) for name, machine in record["machines"].items()
    }
    facts |= {
        "Measured": record.get("date"),
        "cutnodes": record.get("cutnodes"),
        "Commit": record.get("commit"),
    }
    origins = sorted({origin for cell in study.cells.values() for origin in cell.origins} - {SELF_TIMED})
    facts["Solver code"] = ", ".join(f"{what} {which}" for what, which in origins if what != "machine")
    return {name: fact for name, fact in facts.items() if fact}
