"""One run of Snakemake on one study: its plan, its jobs' commands, and what happens around the jobs."""

import shlex
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from cutnodes.config.loading import load_study
from cutnodes.experiments.measure.problems import check_small_files
from cutnodes.experiments.plan.batches import Plan, make_plan
from cutnodes.experiments.plan.digests import TOP
from cutnodes.experiments.plan.study_folder import StudyFolder
from cutnodes.experiments.steps import load_plan
from cutnodes.networks.errors import InputError, counted
from cutnodes.workflow import upkeep


class Session:
    def __init__(self, workflow: Any) -> None:
        self.workflow = workflow
        # Only a checkout has this file, and Snakemake reads it even where it does not use conda.
        environment = TOP / "environment.yml"
        self.conda_file = str(environment) if environment.is_file() else None
        files = workflow.config_settings.configfiles
        with refusing():
            config = load_study(files, dict(workflow.config_settings.config))
        self.folder = StudyFolder(config["name"])
        self.plan: Plan | None = None
        try:
            # A cluster job follows the plan of the run that sent it, whatever has been edited since.
            self.plan = _checked(make_plan(config, files)) if workflow.is_main_process else load_plan(self.folder)
        except InputError as error:
            # `tables` needs neither the study's files nor its solvers, and the targets are not known yet.
            self.planning_error = error

    def refuse(self, wildcards: Any) -> None:
        """Stands for the input of a study that could not be planned."""
        with refusing():
            raise self.planning_error

    def step(self, name: str) -> Callable[[Any], str]:
        """The command of a step, as a function so that Snakemake looks for no wildcards in it."""
        # exec makes the job a child of Snakemake itself. -P keeps a user's files from shadowing a library.
        python = f"exec {shlex.quote(sys.executable)} -P -m cutnodes.experiments.steps"
        return lambda wildcards: f"{python} $PPID {name} {shlex.quote(self.folder.name)}"

    def describe_batch(self, wildcards: Any) -> str:
        assert self.plan is not None
        tasks = self.plan.batches[wildcards.batch].tasks
        experiments = dict.fromkeys(task.experiment for task in tasks)
        return f"{counted(len(tasks), 'instance')} of {', '.join(experiments)}"

    def begin(self) -> None:
        """Called before the first job, and never in a dry run."""
        renders_only = {job.rule.name for job in self.workflow.dag.jobs} == {"tables"}
        with refusing():
            if renders_only:
                upkeep.find_measurements(self.folder)
            self.lock = upkeep.lock(self.folder)
        if self.plan and not renders_only:
            upkeep.adopt_plan(self.plan)
            if self._timing_is_forced():
                upkeep.forget_timings(self.plan)

    def say_where(self) -> None:
        root = self.folder.root.absolute()
        entries = sorted(entry for entry in root.iterdir() if entry.name not in ("work", "logs"))
        names = ", ".join(f"{entry.name}/" if entry.is_dir() else entry.name for entry in entries)
        print(f"\nThe results are in {root}:\n  {names}", file=sys.stderr)
        if self.folder.report.exists():
            print(f"Open {self.folder.report.absolute()}\n", file=sys.stderr)

    def say_where_if_rendered(self) -> None:
        if self.plan and self.folder.step(self.plan.rendered_key, "rendered").exists():
            self.say_where()

    def _timing_is_forced(self) -> bool:
        """Whether --forceall or --forcerun asks for new times, where the timing job would keep the old."""
        return any(rule.name == "time_batch" for rule in self.workflow.dag.forcerules)


def _checked(plan: Plan) -> Plan:
    check_small_files(plan)
    return plan


@contextmanager
def refusing() -> Iterator[None]:
    """End with a plain message and status 2 on bad input, where Snakemake would show a traceback."""
    try:
        yield
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
