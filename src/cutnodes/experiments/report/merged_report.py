"""`cutnodes report`: the tables, figures and page of stored studies, alone or merged."""

import os
from collections.abc import Sequence
from pathlib import Path

from cutnodes.config.figure_style import checked_style
from cutnodes.config.loading import Config, within
from cutnodes.config.schema import check_settings
from cutnodes.config.sweeps import values
from cutnodes.experiments.stored import measurements
from cutnodes.experiments.stored.merging import load_stored, merge
from cutnodes.networks.errors import InputError


def store_merged(sources: Sequence[Path], folder: Path, metrics: Sequence[str], figures: Config) -> None:
    """Give the folder the two stored files of all sources, with these further metrics and keys of `figures`."""
    check_settings({"metrics": list(dict.fromkeys(metrics)), "figures": figures})
    studies = [load_stored(source) for source in sources]
    places = {study.folder.resolve() for study in studies}
    if places == {folder.resolve()} and not (metrics or figures):
        return
    table, record = merge(studies)
    config = record["config"]
    if "style" in figures:
        with within("--style"):
            figures = figures | {"style": checked_style(figures["style"], [Path()])}
    config |= {"figures": config.get("figures", {}) | figures} if figures else {}
    for experiment in config["experiments"] if metrics else ():
        experiment["metrics"] = list(dict.fromkeys([*values(experiment.get("metrics", [])), *metrics]))
    # Relative, so that the record names no one's home folder. A study that is its own source is no copy.
    record["sources"] = sorted(os.path.relpath(place, folder.resolve()) for place in places)
    if folder.resolve() not in places:
        _check_replaceable(folder, record["sources"])
    measurements.save(folder, table, record)


def _check_replaceable(folder: Path, sources: list[str]) -> None:
    """Only an earlier report of the same studies, or of fewer, may be overwritten."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"cannot write the folder {folder}: a file has that name")
    if folder.is_dir() and measurements.measurements_file(folder).exists():
        has_record = (folder / measurements.RECORD_FILE).exists()
        earlier = measurements.load_record(folder).get("sources") if has_record else None
        if not earlier or not set(earlier) <= set(sources):
            raise InputError(f"{folder} holds other measurements. Choose a new folder, or list it to merge them too.")
