"""A stored record whose config is fit to render. It may come from anyone, and its names become files."""

from pathlib import Path
from typing import Any

from cutnodes.config.loading import within
from cutnodes.config.schema import check_form, check_settings
from cutnodes.experiments.stored import measurements
from cutnodes.networks.errors import InputError, shown


def load_checked_record(folder: Path) -> dict[str, Any]:
    record = measurements.load_record(folder)
    config = record["config"]
    experiments = config.get("experiments")
    with within(str(folder / measurements.RECORD_FILE)):
        if not experiments or not all(isinstance(each, dict) and each.get("solvers") for each in experiments):
            raise InputError("its config lists no experiments with solvers.")
        check_settings({"figures": config.get("figures", {})})
        for each in experiments:
            if not isinstance(name := each.get("name"), str) or set(name) & set("/\\\0"):
                raise InputError(f"the experiment {shown(name)} has a name that no file can have.")
            newer = {key: each[key] for key in ("solvers", "metrics", "instances") if key in each}
            check_form({"name": "any", "experiments": [newer | {"name": "any"}]})
        checksums = record.get("checksums", {})
        if not isinstance(checksums, dict) or not all(isinstance(each, dict) for each in checksums.values()):
            raise InputError("its `checksums` must map each experiment to its files' checksums.")
    return record
