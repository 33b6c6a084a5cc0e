"""Where a study keeps its files."""

from dataclasses import dataclass
from pathlib import Path

RESULTS = Path("results")


@dataclass(frozen=True)
class StudyFolder:
    name: str

    @property
    def root(self) -> Path:
        return RESULTS / self.name

    @property
    def measurements(self) -> Path:
        return self.root / "measurements.csv"

    @property
    def record(self) -> Path:
        return self.root / "record.json"

    @property
    def report(self) -> Path:
        return self.root / "report.html"

    @property
    def instances(self) -> Path:
        return self.root / "instances"

    @property
    def logs(self) -> Path:
        return self.root / "logs"

    @property
    def timings(self) -> Path:
        """One file for each task. They outlive changes to the config."""
        return self.root / "work" / "timings"

    @property
    def steps(self) -> Path:
        """One file for each finished job, named after all that the job depends on."""
        return self.root / "work" / "steps"

    @property
    def plan(self) -> Path:
        return self.root / "work" / "plan.pickle"

    @property
    def lock(self) -> Path:
        return self.root / "work" / "lock"

    def step(self, key: str, stage: str) -> Path:
        return self.steps / f"{key}.{stage}"
