"""What the rules run: `python -m cutnodes.workflow.jobs PARENT_PID JOB LOG ARGUMENTS`, with a config on standard input.

The log shows where the study's folder is, also under a module's prefix. Each job imports only what it needs.
"""

import gc
import json
import logging
import os
import sys
import threading
import time
from pathlib import Path

from cutnodes.config.loading import within
from cutnodes.experiments.plan.batches import Task, batched, plan_tasks
from cutnodes.experiments.stored.set_aside import describe_set_aside
from cutnodes.networks.errors import InputError, counted
from cutnodes.workflow import full_disk
from cutnodes.workflow.console import INTERRUPTED, has_progress_bar, line_start, say

_PROGRESS_SECONDS = 10


def compile_solvers(root: Path, *solvers: str) -> None:
    from cutnodes.experiments.measure.compiling import compile_kernels

    # Standard error goes to the log, and a person should see why this takes long.
    handler = logging.StreamHandler(sys.stdout)
    handler.setFormatter(logging.Formatter(f"{line_start()}%(message)s"))
    logging.getLogger("cutnodes").addHandler(handler)
    compile_kernels([(name, dict(parameters)) for name, parameters in map(json.loads, solvers)])


def generate(root: Path, plan: str) -> None:
    """Write the generated instances. Read users' files, so that a bad one stops the study early."""
    from cutnodes.experiments.measure.problems import describe_file, store_instance

    Path(plan).write_text(sys.stdin.read())
    for task in _tasks(root, plan):
        with within(f"experiment {task.experiment!r}"):
            if task.instance.family:
                store_instance(task.instance)
            elif not task.instance.missing:
                say(describe_file(task))


def time_batch(root: Path, plan: str, number: str, output: str) -> None:
    """Stored times are kept, unless the job has already finished on these very inputs: then it was forced."""
    from cutnodes.experiments.measure.resuming import complete_batch
    from cutnodes.experiments.stored.batch_files import save_batch
    from cutnodes.experiments.wording import one_line

    batch, store = list(batched(_tasks(root, plan)))[int(number) - 1], root / "work/times"
    finished = store / f"{batch.tasks[0].experiment}.{number}.finished"
    inputs = str([path.stat().st_mtime_ns for path in (Path(plan), *sorted(root.glob("work/compiled.*")))])
    is_forced = finished.exists() and finished.read_text() == inputs
    finished.unlink(missing_ok=True)
    outcomes, reported = {}, time.monotonic()
    for task, outcome in complete_batch(batch, store, afresh=is_forced):
        outcomes[task.instance.name] = outcome
        for cell in task.cells:
            if (result := outcome.results[cell.key]).status not in ("ok", "skipped"):
                say(f"{task.experiment}: {cell.title} on {task.instance.name}: {one_line(str(result.reason))}")
        if time.monotonic() > reported + _PROGRESS_SECONDS and not has_progress_bar(sys.stdout):
            say(f"Instances timed in this batch: {len(outcomes)} of {len(batch.tasks)}.")
            reported = time.monotonic()
    save_batch([(task, outcomes[task.instance.name]) for task in batch.tasks], Path(output))
    finished.write_text(inputs)


def collect_experiment(root: Path, output: str, *batches: str) -> None:
    from cutnodes.experiments.stored import collect, measurements

    measurements.save_table(Path(output), collect.collect(map(Path, batches), {})[0])


def collect_measurements(root: Path, *batches: str) -> None:
    from cutnodes.experiments.stored import collect, measurements

    table, record = collect.collect(map(Path, batches), json.load(sys.stdin))
    if copy := measurements.save(root, table, record):
        print(describe_set_aside(root, copy), file=sys.stderr)


def render_exhibit(root: Path, folder: str, name: str, *parts: str) -> None:
    from cutnodes.experiments import render
    from cutnodes.paper.supplement import paper_supplement

    render.write_files(root, render.exhibit_files(folder, name, parts, json.load(sys.stdin), paper_supplement))


def render_report(root: Path) -> None:
    """Also clears away what an earlier config or a killed job left. A user's own files stay."""
    from cutnodes.experiments import render
    from cutnodes.experiments.report.contents import contents_of
    from cutnodes.experiments.stored.measurements import load_record
    from cutnodes.paper.supplement import paper_supplement

    render.render(root, paper_supplement)
    config = load_record(root)["config"]
    files, listing = contents_of(config, paper_supplement).files, root / "work/files.json"
    plans = (root / "work/experiments" / each["name"] / "plan.json" for each in config["experiments"])
    instances = (task.instance for plan in plans for task in _tasks(root, plan))
    files += [each.path.relative_to(root).as_posix() for each in instances if each.family]
    dropped = set(json.loads(listing.read_text()) if listing.exists() else []) - set(files)
    for file in [*(root / name for name in dropped), *root.rglob(f".*.{'[0-9a-f]' * 12}.tmp")]:
        file.unlink(missing_ok=True)
    render.write_files(root, {"work/files.json": json.dumps(files).encode()})


def check_answers(root: Path) -> None:
    """List the cells that have no time, and fail if a solver is at fault."""
    from cutnodes.experiments.report.untimed import describe_untimed
    from cutnodes.experiments.stored.columns import FAULTS
    from cutnodes.experiments.stored.measurements import load

    table = load(root)
    print(describe_untimed(table), end="", file=sys.stderr)
    if table["status"].isin(FAULTS).any():
        sys.exit(1)


def tables(root: Path, stamp: str, borrowed: str = "") -> None:
    """Like `cutnodes report`, it succeeds whatever the measurements show."""
    from cutnodes.experiments import render
    from cutnodes.experiments.stored.columns import FAULTS
    from cutnodes.experiments.stored.measurements import MEASUREMENTS_FILE, RECORD_FILE, load, measurements_file
    from cutnodes.networks.reading.decoding import load_text
    from cutnodes.paper.supplement import paper_supplement

    if borrowed:
        say(f"Nothing has been measured here, so the times come from {borrowed}.")
        stored = {RECORD_FILE: Path(borrowed, RECORD_FILE), MEASUREMENTS_FILE: measurements_file(borrowed)}
        render.write_files(root, {name: load_text(file).data for name, file in stored.items()})
    if render.render(root, paper_supplement):
        Path(stamp).write_text(str(time.time_ns()))  # Snakemake would overlook a new date on the same content.
    if faults := int(load(root)["status"].isin(FAULTS).sum()):
        say(f"The stored results are crashed, garbled or wrong in {counted(faults, 'cell')}. The tables say why.")
    if json.load(sys.stdin) != json.loads((root / "record.json").read_bytes())["config"]:
        say("These results follow the config in record.json, which is not yours. To apply yours, leave out `tables`.")


def _tasks(root: Path, plan_file: str | Path) -> list[Task]:
    plan = json.loads(Path(plan_file).read_bytes())
    experiment, folders = plan["experiment"], list(map(Path, plan["folders"]))
    return plan_tasks(experiment, folders, plan["folder"], root / "instances" / experiment["name"])


def _end_with(parent: int) -> None:
    """A job that outlived a killed Snakemake would disturb the times of the run that resumes the study."""
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(1)


def main(parent: str, job: str, log: str, *arguments: str) -> None:
    threading.Thread(target=_end_with, args=[int(parent)], daemon=True).start()
    root = next(folder.parent for folder in Path(log).parents if folder.name == "logs")
    try:
        globals()[job](root, *arguments)
    except InputError as error:
        sys.exit(f"Error: {error}")
    except OSError as error:
        if error.errno not in full_disk.ERRORS:
            raise
        # The log is likely on the same disk.
        say(full_disk.describe(error.filename or root, error.errno))
        os._exit(1)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    gc.freeze()  # or a last collection would visit all that Numba and pandas have loaded


if __name__ == "__main__":
    main(*sys.argv[1:])
