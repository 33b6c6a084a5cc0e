"""A study's work, cut into batches: large enough to be worth a process, small enough to spread over nodes."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from cutnodes.config.loading import Config, within
from cutnodes.experiments.plan.cells import Cell, Entrant, plan_cells
from cutnodes.experiments.plan.digests import code_digest, digest
from cutnodes.experiments.plan.instances import Instance, plan_files, plan_generated
from cutnodes.experiments.plan.study_folder import StudyFolder
from cutnodes.solvers.shared.version import solver_version

#: A batch is full at this many runs on tiny networks, which take about a minute.
_BATCH_RUNS = 3000
#: A run on a network of this many nodes and edges counts double.
_DOUBLING_SIZE = 10_000


@dataclass(frozen=True)
class Task:
    """One instance of one experiment, with everything that is timed on it."""

    experiment: str
    instance: Instance
    cells: tuple[Cell, ...]

    @property
    def key(self) -> str:
        return digest(self.experiment, self.instance.key)


@dataclass(frozen=True)
class Batch:
    """The tasks of one job, and what that job asks of a cluster."""

    tasks: tuple[Task, ...]

    @cached_property
    def key(self) -> str:
        limits = [(cell.key, cell.time_limit, cell.memory_limit) for cell in self._cells]
        return digest([(task.key, task.instance.name, task.instance.columns) for task in self.tasks], limits)

    @property
    def threads(self) -> int:
        return max(cell.threads or 1 for cell in self._cells)

    @property
    def reading_megabytes(self) -> int:
        return 1000 + max(task.instance.size for task in self.tasks) // 2000

    @property
    def timing_megabytes(self) -> int:
        """Room for the supervisor, the worker and a solver at its limit."""
        return 2 * self.reading_megabytes + math.ceil(max(cell.memory_limit for cell in self._cells))

    @property
    def minutes(self) -> int:
        """An hour, and room for the slowest solver to use all its time."""
        return 60 + math.ceil(max(cell.rounds * cell.time_limit for cell in self._cells) / 60)

    @property
    def _cells(self) -> list[Cell]:
        return [cell for task in self.tasks for cell in task.cells]


@dataclass(frozen=True)
class Plan:
    config: Config
    batches: dict[str, Batch]

    @property
    def folder(self) -> StudyFolder:
        return StudyFolder(self.config["name"])

    @property
    def tasks(self) -> list[Task]:
        return [task for batch in self.batches.values() for task in batch.tasks]

    @cached_property
    def entrants(self) -> list[Entrant]:
        return list(dict.fromkeys(cell.entrant for task in self.tasks for cell in task.cells))

    @property
    def compiled_key(self) -> str:
        return digest(solver_version(), sorted(entrant.name for entrant in self.entrants))

    @cached_property
    def collected_key(self) -> str:
        code = code_digest("experiments/stored")
        return digest(self.config, list(self.batches), code)

    @cached_property
    def rendered_key(self) -> str:
        return digest(self.collected_key, code_digest("experiments"))


def make_plan(config: Config, config_files: Sequence[Path] = ()) -> Plan:
    """Raises InputError for whatever is wrong with the study and can be seen without running it."""
    folders = [Path(), *(file.parent for file in config_files)]
    data_folders = [folder / Path(config.get("folder", "")).expanduser() for folder in folders]
    tasks = []
    for experiment in config["experiments"]:
        with within(f"experiment {experiment['name']!r}"):
            cells = plan_cells(experiment, folders)
            if "files" in experiment:
                instances = plan_files(experiment, data_folders)
            else:
                instances = plan_generated(experiment, folders, StudyFolder(config["name"]).instances)
        tasks += [Task(experiment["name"], instance, cells) for instance in instances]
    return Plan(config, {batch.key: batch for batch in _batched(tasks)})


def _batched(tasks: Iterable[Task]) -> Iterator[Batch]:
    batch: list[Task] = []
    load = 0.0
    for task in tasks:
        runs = sum(cell.rounds for cell in task.cells) * (1 + task.instance.size / _DOUBLING_SIZE)
        if batch and load + runs > _BATCH_RUNS:
            yield Batch(tuple(batch))
            batch, load = [], 0.0
        batch.append(task)
        load += runs
    yield Batch(tuple(batch))
