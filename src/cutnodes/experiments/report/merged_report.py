"""`cutnodes report`: the tables, figures and page of stored studies, alone or merged."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from cutnodes.config.figure_style import checked_style
from cutnodes.config.loading import Config, within
from cutnodes.config.schema import check_settings
from cutnodes.config.sweeps import values
from cutnodes.experiments.stored import measurements
from cutnodes.experiments.stored.merging import load_stored, merge
from cutnodes.networks.errors import InputError


def merge_for_report(
    sources: Sequence[Path], folder: Path, metrics: Sequence[str], figures: Config
) -> tuple[pd.DataFrame, dict[str, Any], Path | None]:
    """The rows and the record to render, and the folder of any measurements that were set aside.

    `folder` gets the two stored files, unless all sources are in it. The metrics and `figures` are never stored.
    """
    check_settings({"metrics": list(dict.fromkeys(metrics)), "figures": figures})
    if "style" in figures:
        with within("--style"):
            figures = figures | {"style": checked_style(figures["style"], [Path()])}
    studies = [load_stored(source) for source in sources]
    table, record = merge(studies) if len(studies) > 1 else (studies[0].table, studies[0].record)
    places, copy = {study.folder.resolve() for study in studies}, None
    if places != {folder.resolve()}:
        # Relative, so that the record names no one's home folder.
        record["sources"] = sorted(os.path.relpath(place, folder.resolve()) for place in places)
        if folder.resolve() not in places:
            _check_replaceable(folder, record["sources"])
        copy = measurements.save(folder, table, record)
    config = record["config"]
    config |= {"figures": config.get("figures", {}) | figures} if figures else {}
    for experiment in config["experiments"] if metrics else ():
        experiment["metrics"] = list(dict.fromkeys([*values(experiment.get("metrics", [])), *metrics]))
    return table, record, copy


def _check_replaceable(folder: Path, sources: list[str]) -> None:
    """Only an earlier report of the same studies, or of fewer, may be replaced."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"cannot write the folder {folder}: a file has that name")
    if folder.is_dir() and measurements.measurements_file(folder).exists():
        has_record = (folder / measurements.RECORD_FILE).exists()
        earlier = measurements.load_record(folder).get("sources") if has_record else None
        if not earlier or not set(earlier) <= set(sources):
            raise InputError(f"{folder} holds other measurements. Choose a new folder, or list it to merge them too.")
