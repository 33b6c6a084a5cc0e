"""Running studies in tests: through the real workflow, or its timing steps in this process."""

import shutil
import subprocess
import sys
import time
from pathlib import Path

import psutil
import yaml

from cutnodes.config.loading import load_study
from cutnodes.experiments.measure.resuming import complete_task
from cutnodes.experiments.plan.batches import make_plan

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


def plan_of(*experiments, **keys):
    """Plans in the current folder."""
    return make_plan(load_study([write_study(*experiments, **keys)]))


def measure(plan, supervisor):
    """The results by instance and solver."""
    results = {}
    for task in plan.tasks:
        outcome = complete_task(task, supervisor, plan.folder.timings)
        results |= {(task.instance.name, cell.entrant.name): outcome.results[cell.key] for cell in task.cells}
    return results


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
