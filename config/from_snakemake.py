"""From the config that Snakemake hands to a workflow, to a study."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from snakemake.common.configfile import load_configfile
from snakemake.utils import update_config

from cutnodes.config.documents import read_document, read_value
from cutnodes.config.loading import DEFAULTS, GENERATOR_KEYS, Config, load_config

#: `--config` hands over what is within a list or a mapping as text. Under these keys, it is read as YAML.
_TYPED_KEYS = {*DEFAULTS, *GENERATOR_KEYS, "parameters", "header", "optional", "stdin", "width"}

#: `--config` takes no key of one letter, so `n=300` comes through it as `n_=300`.
_LENGTHENED = re.compile(r"^([A-Za-z])_$")


def study_config(given: Config, files: Sequence[Path], paper_file: Path) -> tuple[Config, list[Path]]:
    """The checked study, and the files that it comes from. Without experiments or a file, it is the paper's.

    Snakemake reads `no` as false and `007` as 7, so a file that holds the study is read again by our rules.
    """
    given, own = {_LENGTHENED.sub(r"\1", str(key)): value for key, value in given.get("cutnodes", given).items()}, []
    as_read: Config = {}
    for file in files:
        if set(read_document(file)) <= set(given):
            own.append(file)
            update_config(as_read, load_configfile(file))
    changed = {key: _typed(value, key in _TYPED_KEYS) for key, value in given.items() if value != as_read.get(key)}
    if not own and "experiments" not in given:
        own = [paper_file.resolve()]
    return load_config(own, changed), list(dict.fromkeys([*own, *files]))


def _typed(value: Any, is_typed: bool) -> Any:
    if isinstance(value, dict):
        return {key: _typed(each, is_typed or key in _TYPED_KEYS) for key, each in value.items()}
    if isinstance(value, list):
        return [_typed(each, is_typed) for each in value]
    return read_value(value) if is_typed and isinstance(value, str) else value
