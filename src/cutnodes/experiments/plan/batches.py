"""An experiment's work, cut into batches: large enough to be worth a process, small enough to spread over nodes."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from cutnodes.config.loading import Config, within
from cutnodes.experiments.plan.cells import Cell, plan_cells
from cutnodes.experiments.plan.digests import digest
from cutnodes.experiments.plan.instances import Instance, plan_files, plan_generated

#: A batch is full at this many runs on tiny networks, which take about a minute.
_BATCH_RUNS = 8000
#: A run on a network of this many nodes and edges counts double.
_DOUBLING_SIZE = 10_000
#: The control runs on an experiment's smallest instance, and on one in this many.
_CONTROL_EVERY = 16


@dataclass(frozen=True)
class Task:
    """One instance of one experiment, with everything that is timed on it."""

    experiment: str
    place: int  # among the experiment's instances, which is the order of the stored rows
    instance: Instance
    cells: tuple[Cell, ...]
    controlled: bool  # whether a solver is also timed against itself

    @property
    def key(self) -> str:
        return digest(self.experiment, self.instance.key)


@dataclass(frozen=True)
class Batch:
    """The tasks of one job, and what that job asks of a cluster. They all have the same cells."""

    tasks: list[Task]

    @property
    def threads(self) -> int:
        return max(cell.threads for cell in self.tasks[0].cells)

    @property
    def reading_megabytes(self) -> int:
        return 1000 + max(task.instance.size for task in self.tasks) // 2000

    @property
    def timing_megabytes(self) -> int:
        """Room for the supervisor, the worker and a solver at its limit."""
        return 2 * self.reading_megabytes + math.ceil(max(cell.memory_limit for cell in self.tasks[0].cells))

    @property
    def minutes(self) -> int:
        """An hour, and room for the slowest solver to use all its time."""
        return 60 + math.ceil(max(cell.rounds * cell.time_limit for cell in self.tasks[0].cells) / 60)


def plan_tasks(experiment: Config, folders: Sequence[Path], data_folder: str, destination: Path) -> list[Task]:
    """Raises InputError for whatever is wrong with the experiment and can be seen without running it."""
    with within(f"experiment {experiment['name']!r}"):
        cells = plan_cells(experiment, folders)
        if "files" in experiment:
            instances = plan_files(experiment, [folder / Path(data_folder).expanduser() for folder in folders])
        else:
            instances = plan_generated(experiment, folders, destination)
    # Chosen by name, so that a new instance or another order leaves the others' controls where they are.
    hashes = {each.name: int(digest(each.name), 16) for each in instances}
    smallest = min(instances, key=lambda each: (bool(each.missing), each.size, hashes[each.name]))
    return [
        Task(experiment["name"], place, each, cells, each is smallest or hashes[each.name] % _CONTROL_EVERY == 0)
        for place, each in enumerate(instances)
    ]


def batched(tasks: Iterable[Task]) -> Iterator[Batch]:
    """Seed by seed, so that a machine's drift shows as spread between seeds, and not as a trend in k or n."""
    batch: list[Task] = []
    load = 0.0
    for task in sorted(tasks, key=lambda task: task.instance.columns.get("seed") or 0):
        runs = sum(cell.rounds for cell in task.cells) * (1 + task.instance.size / _DOUBLING_SIZE)
        if batch and load + runs > _BATCH_RUNS:
            yield Batch(batch)
            batch, load = [], 0.0
        batch.append(task)
        load += runs
    yield Batch(batch)
