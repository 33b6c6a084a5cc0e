"""Checking a config against the schema, with messages for people."""

import reprlib
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from jsonschema import Draft202012Validator, ValidationError

from cutnodes.config.documents import read_document
from cutnodes.networks.errors import InputError, unknown

SCHEMA_FILE = Path(__file__).with_name("study.schema.yaml")


def check_form(config: Any) -> None:
    """Refuse a config that does not fit the schema, naming the experiment and the key."""
    errors = list(_validator().iter_errors(config))
    if errors:
        # A mistyped key often causes a missing one, and is the better clue.
        error = min(errors, key=lambda error: error.validator != "additionalProperties")
        raise InputError(_explain(config, error))


def check_settings(settings: dict[str, Any]) -> None:
    """Refuse what an experiment could not give for these settings either."""
    check_form({"name": "any", "experiments": [{"name": "any", "solvers": "any"}]} | settings)


@cache
def _validator() -> Draft202012Validator:
    return Draft202012Validator(read_document(SCHEMA_FILE))


def _explain(config: Any, error: ValidationError) -> str:
    schema: Any = error.schema
    given: Any = error.instance
    place = _place(config, error.absolute_path)
    prefix = f"{place}: " if place else ""
    if error.validator == "additionalProperties":
        key = next(key for key in given if key not in schema["properties"])
        return f"{prefix}{unknown('key', key, schema['properties'])}"
    if error.validator == "required":
        key = next(key for key in schema["required"] if key not in given)
        return f"{prefix}the key {key!r} is missing."
    shown = "empty" if given is None else reprlib.repr(given)
    quoted_number = isinstance(given, str) and given.replace(".", "", 1).isdigit()
    hint = " Write a number without quotes or leading zeros." if quoted_number else ""
    return f"{place or 'a study'} must be {schema['description']}, not {shown}.{hint}"


def _place(config: Any, path: Iterable[str | int]) -> str:
    steps = list(path)
    words = []
    if steps[:1] == ["experiments"] and len(steps) > 1:
        experiment = config["experiments"][steps[1]]
        name = experiment.get("name") if isinstance(experiment, dict) else None
        words.append(f"experiment {name!r}" if isinstance(name, str) else f"experiment {int(steps[1]) + 1}")
        steps = steps[2:]
    words += [f"entry {step + 1}" if isinstance(step, int) else str(step) for step in steps]
    return ": ".join(words)
