"""The keywords that every function takes for its input."""

from collections.abc import Hashable
from typing import TypedDict


class Reading(TypedDict, total=False):
    """Where an input that is not yet a `Network` has its ends and capacities. See `read`."""

    source: Hashable
    target: Hashable
    capacity: Hashable
    reverse_capacity: Hashable
    directions: str | None
    missing: float | str | None
    id: Hashable
    one_way: Hashable
    in_service: Hashable
    look_alikes: str | None
    format: str | None
    label: str | None
    header: bool | None
    delimiter: str | None
    decimal: str | None
    encoding: str | None
    sheet: str | int | None
    relation: str | int | None
