"""The workflow's jobs: `python -m cutnodes.experiments.steps PARENT_PID STEP STUDY [BATCH]`.

Each step imports what it needs as it starts, so that the light ones start quickly.
"""

import os
import pickle
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import closing

from cutnodes.experiments.plan.batches import Plan, Task
from cutnodes.experiments.plan.study_folder import StudyFolder
from cutnodes.experiments.stored.outcomes import Outcome, load_outcomes, save_outcomes
from cutnodes.networks.errors import InputError

_PROGRESS_SECONDS = 10


def load_plan(folder: StudyFolder) -> Plan:
    """The plan that this run of the workflow wrote as it started."""
    return pickle.loads(folder.plan.read_bytes())


def compile_solvers(plan: Plan) -> None:
    """Fill the compile cache once, so that timing jobs neither wait for it nor race for it."""
    from cutnodes.experiments.measure.compiling import compile_kernels
    from cutnodes.solvers.shared.jit import on_first_compile

    on_first_compile(lambda: print("Compiling the solvers. Later runs on this machine skip that.", flush=True))
    compile_kernels(plan.entrants)


def generate_batch(plan: Plan, key: str) -> None:
    """Write the generated instances. Read users' files, so that a bad one stops the study early."""
    from cutnodes.config.loading import within
    from cutnodes.experiments.measure.problems import load_problem, store_instance

    for task in plan.batches[key].tasks:
        instance = task.instance
        with within(f"experiment {task.experiment!r}"):
            if instance.family:
                store_instance(instance)
            elif not instance.missing:
                network, source, sink = load_problem(instance)
                flows = f"; flows from {network.labels[source]} to {network.labels[sink]}"
                has_flows = any(cell.entrant.kind == "flow" for cell in task.cells)
                print(f"{instance.name}: {network.summary}{flows if has_flows else ''}")


def time_batch(plan: Plan, key: str) -> None:
    from cutnodes.experiments.measure.resuming import complete_task
    from cutnodes.experiments.measure.supervisor import Supervisor

    batch, outcomes, reported = plan.batches[key], [], time.monotonic()
    with closing(Supervisor(batch.threads)) as supervisor:
        for task in batch.tasks:
            outcomes.append(complete_task(task, supervisor, plan.folder.timings))
            for line in _failures(task, outcomes[-1], ("timeout", "memory", "crashed", "wrong")):
                print(line, flush=True)
            if time.monotonic() > reported + _PROGRESS_SECONDS:
                print(f"{len(outcomes)} of this batch's {len(batch.tasks)} instances are timed.", flush=True)
                reported = time.monotonic()
    save_outcomes(outcomes, plan.folder.step(key, "timed"))


def collect_measurements(plan: Plan) -> None:
    from cutnodes.experiments.stored.collect import collect

    collect(plan)


def render_report(folder: StudyFolder) -> None:
    from cutnodes.experiments.render import render

    render(folder.root)


def check_answers(plan: Plan) -> None:
    """Fail if any answer was wrong. This comes last, so that the report stands."""
    wrong = [
        line
        for key, batch in plan.batches.items()
        for task, outcome in zip(batch.tasks, load_outcomes(plan.folder.step(key, "timed")), strict=True)
        for line in _failures(task, outcome, ("wrong",))
    ]
    if wrong:
        sys.exit("\n".join(["The study fails, because of wrong answers:", *wrong]))


def _failures(task: Task, outcome: Outcome, statuses: tuple[str, ...]) -> Iterator[str]:
    for cell in task.cells:
        result = outcome.results[cell.key]
        if result.status in statuses:
            place = f"{task.experiment}: {cell.entrant.name} on {task.instance.name}"
            yield f"{place}: {result.status}: {result.reason}"


def _end_with(parent: int) -> None:
    """A job that outlived a killed Snakemake would disturb the times of the run that resumes the study."""
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(1)


_STEPS: dict[str, Callable[..., None]] = {
    "compile": compile_solvers,
    "generate": generate_batch,
    "time": time_batch,
    "collect": collect_measurements,
    "check": check_answers,
}


def main(parent: str, step: str, study: str, *batch: str) -> None:
    threading.Thread(target=_end_with, args=[int(parent)], daemon=True).start()
    folder = StudyFolder(study)
    try:
        if step == "render":  # needs no plan, so that it can run on measurements from elsewhere
            render_report(folder)
        else:
            _STEPS[step](load_plan(folder), *batch)
    except InputError as error:
        sys.exit(f"Error: {error}")
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main(*sys.argv[1:])
