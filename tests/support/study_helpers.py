"""Running studies in tests: through the real workflow, or its timing steps in this process."""

import shutil
import subprocess
import sys
import time
from pathlib import Path

import psutil
import yaml

from cutnodes.config.loading import load_config
from cutnodes.experiments.measure.problems import load_problem, store_instance
from cutnodes.experiments.measure.resuming import complete_task
from cutnodes.experiments.plan.batches import plan_tasks

TINY = {"name": "tiny", "family": "parted", "n": 30, "m": 45, "k": 3, "solvers": ["gus", "cn"]}

REPRODUCE = [
    sys.executable,
    "-P",
    "-c",
    "import sys; from cutnodes.workflow.launch import reproduce; sys.exit(reproduce(sys.argv[1:]))",
]


def write_study(*experiments, file=Path("study.yaml"), **keys):
    file.write_text(yaml.safe_dump({"runs": 2, **keys, "experiments": list(experiments)}))
    return file


def tasks_of(file, **overrides):
    config, folders = load_config([file], overrides), [Path(), file.parent]
    return [
        task
        for each in config["experiments"]
        for task in plan_tasks(each, folders, config.get("folder", ""), Path("instances"))
    ]


def plan_of(*experiments, **keys):
    """The tasks, planned in the current folder."""
    return tasks_of(write_study(*experiments, **keys))


def problem_of(task):
    if task.instance.family:
        store_instance(task.instance)
    return load_problem(task.instance)


def measure(tasks, supervisor):
    """The results by instance and solver."""
    results = {}
    for task in tasks:
        if task.instance.family:
            store_instance(task.instance)
        outcome = complete_task(task, supervisor, Path(f"{task.key}.json"))
        results |= {(task.instance.name, _name(cell, task)): outcome.results[cell.key] for cell in task.cells}
    return results


def _name(cell, task):
    """With its parameters, if the solver sweeps any."""
    return cell.title if sum(other.solver == cell.solver for other in task.cells) > 1 else cell.solver.name


def reproduce(folder, *arguments):
    return subprocess.run([*REPRODUCE, *arguments], cwd=folder, capture_output=True, text=True, timeout=600)


def copy_solvers(folder, name="faulty.py"):
    shutil.copy(Path(__file__).with_name("faulty_solvers.py"), folder / name)


def wait_for(condition):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def has_ended(pid):
    try:
        return psutil.Process(int(pid)).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
