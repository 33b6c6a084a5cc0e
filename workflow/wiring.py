"""What the rules ask of a study: its files, and the params by which Snakemake sees what is stale."""

import json
import os
import re
import shlex
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

from snakemake.io import ancient, report

from cutnodes.config.from_snakemake import study_config
from cutnodes.config.loading import REFERENCE, Config
from cutnodes.experiments.measure.problems import check_small_files
from cutnodes.experiments.plan.batches import Batch, batched, plan_tasks
from cutnodes.experiments.plan.digests import TOP, code_digest, digest
from cutnodes.experiments.report.contents import FORMATS, Exhibit, contents_of
from cutnodes.networks.errors import InputError, unknown
from cutnodes.paper.supplement import FINDINGS_FILE, paper_supplement
from cutnodes.solvers.jit.version import solver_version

#: In a path, Snakemake reads braces as a wildcard and <word> as a path variable.
_SPECIAL = re.compile(r"[{}]|<[a-z][a-z0-9_]*>")


def job(wildcards: Any) -> str:
    """exec makes a job a child of Snakemake itself. -P keeps a user's files from shadowing a library."""
    return f"exec {shlex.quote(sys.executable)} -P -m cutnodes.workflow.jobs $PPID"


class ExperimentJobs(NamedTuple):
    """What the rules need to generate and time one experiment."""

    rule: str
    batches: list[Batch]
    instances: list[Path]
    files: list[str]  # the user's networks, and what dates the plan
    text: Callable[[Any], str]  # a function, in whose result Snakemake looks for no wildcards


class Wiring:
    def __init__(self, given: Config, config_files: Sequence[Any], paper_file: str) -> None:
        try:
            self.config, self.config_files = study_config(given, list(map(Path, config_files)), Path(paper_file))
        except InputError as error:
            refuse(error)
        self.root = Path("results", self.config["name"])
        self.work, self.contents = self.root / "work", contents_of(self.config, paper_supplement)
        self.solver_code, self.rendering_code = solver_version(), code_digest("experiments", "paper")
        # Params show a change only where Snakemake has a true record. It may have none of a result older than this
        # file, which dates from the first run here, or from the last time that `tables` changed a result.
        # An absolute path escapes a module's prefix, if Snakemake can take it literally.
        here = Path() if _SPECIAL.search(str(Path.cwd())) else Path.cwd()
        self.stamp = here / ".snakemake" / f"{self.config['name']}.begun"
        if not self.stamp.exists():
            self.stamp.parent.mkdir(exist_ok=True)
            self.stamp.touch()
        self.plans: dict[str, ExperimentJobs] = {}
        try:
            self.plans = {each["name"]: self._plan(each, at) for at, each in enumerate(self.config["experiments"], 1)}
        except InputError as error:
            # `tables` needs neither the study's files nor its solvers, and the targets are not known yet.
            self.planning_error = error

    @property
    def asked_for(self) -> list[Path]:
        """The files of the tables and figures that the command names. Snakemake tells its targets too late."""
        words = {Path(os.path.abspath(word)).parts[-4:] for word in sys.argv[1:]}
        return [file for _, files in self._exhibits() if words & {file.parts for file in files} for file in files]

    def rendered(self) -> list[Any]:
        """What is rendered along with the page, marked for Snakemake's own report."""
        outputs: list[Any] = []
        if FINDINGS_FILE in self.contents.files:
            outputs.append(report(self.root / FINDINGS_FILE, category="Findings"))
        asked_for = self.asked_for
        for exhibit, files in self._exhibits():
            for file in [] if files[0] in asked_for else files:
                labels = {"name": file.stem, "shows": exhibit.caption}
                is_shown = file.suffix in (".csv", ".png")
                outputs.append(report(file, category=file.parent.name.title(), labels=labels) if is_shown else file)
        return outputs

    def everything(self, wildcards: Any) -> list[Path]:
        if not self.plans:
            refuse(self.planning_error)
        instances = [path for plan in self.plans.values() for path in plan.instances]
        results = [self.root / name for name in ("measurements.csv", "record.json", *self.contents.files)]
        return [*instances, *self.batch_files(self.plans), *results, self.work / "checked"]

    def solvers_of(self, wildcards: Any) -> list[str]:
        """As JSON, each of our solvers with its parameters. An empty name stands for functions and peers."""
        solvers = (
            cell for plan in self.plans.values() for cell in plan.batches[0].tasks[0].cells if not cell.solver.program
        )
        settings = {(cell.solver.builtin, cell.parameters) if cell.solver.is_ours else ("", ()) for cell in solvers}
        return sorted(json.dumps(each) for each in settings if (each[0] == "sweep") == (wildcards.half == "sweep"))

    def batch(self, wildcards: Any) -> Batch:
        return self.plans[wildcards.experiment].batches[int(wildcards.batch) - 1]

    def instances_of_batch(self, wildcards: Any) -> list[Path]:
        return [task.instance.path for task in self.batch(wildcards).tasks if task.instance.family]

    def batch_files(self, experiments: Iterable[str]) -> list[Path]:
        numbers = ((name, number + 1) for name in experiments for number in range(len(self.plans[name].batches)))
        return [self.work / "experiments" / name / f"batch{number}.json" for name, number in numbers]

    def measurements_for(self, folder: str, wildcards: Any) -> list[Path]:
        if wildcards.name not in (shown := getattr(self.contents, folder)):
            refuse(unknown(folder.removesuffix("s"), wildcards.name, shown))
        needs = shown[wildcards.name].needs
        return [self.work / "experiments" / name / "measurements.csv" for name in needs]

    def config_text(self, wildcards: Any) -> str:
        return json.dumps(self.config)

    def stored_measurements(self, wildcards: Any) -> str:
        """The folder that `tables` renders from. A study that has never run borrows the committed run of its name."""
        if any(self.root.glob("measurements.csv*")) or (self.root / "record.json").exists():
            return ""
        committed = Path("results", REFERENCE), TOP / "results" / REFERENCE
        for folder in (each / name for each in committed for name in ("", self.config["name"])):
            with suppress(OSError, ValueError, KeyError):
                if json.loads((folder / "record.json").read_bytes())["config"]["name"] == self.config["name"]:
                    return str(folder)
        refuse(f"there is no {self.root}/measurements.csv. Run the study first, without `tables`.")

    def _exhibits(self) -> Iterator[tuple[Exhibit, list[Path]]]:
        for folder, suffixes in FORMATS.items():
            for name, exhibit in getattr(self.contents, folder).items():
                yield exhibit, [self.root / folder / f"{name}.{suffix}" for suffix in suffixes]

    def _plan(self, experiment: Config, place: int) -> ExperimentJobs:
        name, folders = experiment["name"], [Path(), *(file.parent for file in self.config_files)]
        tasks = plan_tasks(experiment, folders, self.config.get("folder", ""), self.root / "instances" / name)
        check_small_files(tasks)
        code = [cell.key for cell in tasks[0].cells], [task.key for task in tasks], code_digest("experiments/stored")
        timed = {key: value for key, value in experiment.items() if key not in ("title", "baseline", "metrics")}
        plan = {"experiment": timed, "folders": list(map(str, folders)), "folder": self.config.get("folder", "")}
        text, stored = json.dumps(plan | {"code": digest(code)}), self.work / "experiments" / name / "plan.json"
        is_current = stored.is_file() and stored.read_text().strip() == text
        instances = [task.instance for task in tasks if not task.instance.missing]
        files = [each.path for each in instances if not each.family] + [self.stamp]
        files += [file.resolve() for file in self.config_files]
        return ExperimentJobs(
            f"generate_{name if re.fullmatch(r'[A-Za-z][A-Za-z0-9_]*', name) else place}",
            list(batched(tasks)),
            [each.path for each in instances if each.family],
            # The text covers such a file's content, as it does any other's.
            [ancient(file) if is_current else file for file in map(str, files) if not _SPECIAL.search(file)],
            lambda wildcards: text,
        )


def refuse(error: object) -> NoReturn:
    """End with a plain message and status 2 on bad input, where Snakemake would show a traceback."""
    print(f"Error: {error}", file=sys.stderr)
    sys.exit(2)
