"""Looking after a study's folder before its jobs start."""

import fcntl
import json
import pickle
import shutil
import sys
from contextlib import suppress
from pathlib import Path
from typing import IO

from cutnodes.config.loading import REFERENCE
from cutnodes.experiments.plan.batches import Plan
from cutnodes.experiments.plan.digests import TOP
from cutnodes.experiments.plan.study_folder import StudyFolder
from cutnodes.experiments.report.contents import expected_outputs
from cutnodes.networks.errors import InputError
from cutnodes.networks.safe_writing import atomic_write


def lock(folder: StudyFolder) -> IO[str]:
    """Keep a second run off the study while the returned file is open.

    It stands in for Snakemake's lock, which outlives a killed run. This one ends with its process.
    """
    try:
        folder.lock.parent.mkdir(parents=True, exist_ok=True)
        stream = folder.lock.open("w")
    except OSError as error:
        raise InputError(f"cannot write in {folder.root.absolute()}: {error.strerror}.") from None
    try:
        fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        stream.close()
        raise InputError(f"the study {folder.name!r} is already running. Wait for it, or stop it.") from None
    except OSError:
        pass  # Some clusters' file systems have no locks.
    return stream


def adopt_plan(plan: Plan) -> None:
    """Store the plan for the jobs, and clear away what earlier plans and killed runs have left."""
    folder = plan.folder
    with atomic_write(folder.plan, "wb") as stream:
        pickle.dump(plan, stream)
    keys = {plan.compiled_key, *plan.batches, plan.collected_key, plan.rendered_key}
    instances = {task.instance.path.name for task in plan.tasks}
    stale = [file for file in folder.steps.glob("*") if file.stem not in keys]
    stale += [file for file in folder.logs.glob("*-*.log") if file.stem.partition("-")[2] not in keys]
    stale += [file for file in folder.instances.glob("*.????????.cut") if file.name not in instances]
    for file in [*stale, *_dropped_outputs(plan), *folder.root.rglob(".*.tmp")]:
        file.unlink(missing_ok=True)


def _dropped_outputs(plan: Plan) -> list[Path]:
    """The tables and figures of the last run that this one will not make. A user's own files stay."""
    try:
        earlier = expected_outputs(json.loads(plan.folder.record.read_bytes())["config"])
    except (OSError, ValueError, KeyError):
        return []
    dropped, root = set(earlier) - set(expected_outputs(plan.config)), plan.folder.root
    return [file for file in root.rglob("*") if file.relative_to(root).as_posix() in dropped]


def forget_timings(plan: Plan) -> None:
    shutil.rmtree(plan.folder.timings, ignore_errors=True)
    for key in plan.batches:
        plan.folder.step(key, "timed").unlink(missing_ok=True)


def find_measurements(folder: StudyFolder) -> None:
    """A study that has never run here borrows the committed run of the same name."""
    if folder.measurements.exists():
        return
    reference = StudyFolder(REFERENCE)
    for root in (reference.root, TOP / reference.root):
        with suppress(FileNotFoundError):
            record = (root / folder.record.name).read_bytes()
            rows = (root / folder.measurements.name).read_bytes()
            if json.loads(record)["config"]["name"] == folder.name:
                print(f"Nothing has been measured here, so the times come from {root}.", file=sys.stderr)
                folder.root.mkdir(parents=True, exist_ok=True)
                for path, content in ((folder.record, record), (folder.measurements, rows)):
                    with atomic_write(path, "wb") as stream:
                        stream.write(content)
                return
    raise InputError(f"there is no {folder.measurements} to render. Run the study first, without `tables`.")
