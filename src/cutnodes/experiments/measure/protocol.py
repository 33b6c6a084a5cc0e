"""What the supervisor of a timing job and its worker say to each other."""

from typing import NamedTuple


class Failure(Exception):
    """A solver gave no valid time. The status is one of those in measurements.csv."""

    def __init__(self, status: str, reason: str) -> None:
        super().__init__(status, reason)
        self.status, self.reason = status, reason


class Timing(NamedTuple):
    """One run: the mean time of so many calls."""

    microseconds: float
    calls: int
