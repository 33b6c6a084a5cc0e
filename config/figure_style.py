"""A study's Matplotlib style. A style file is copied into the config, so that it travels with the results."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from cutnodes.networks.errors import InputError, unknown

_COMMENT = re.compile(r'("[^"]*")|#.*')


def checked_style(style: str | dict[str, Any], folders: Sequence[Path]) -> str | dict[str, Any]:
    """The name of one of Matplotlib's styles, or a mapping of its settings."""
    import matplotlib.style

    if isinstance(style, str):
        if style in (names := ["default", *matplotlib.style.available]):
            return style
        file = next((file for folder in folders if (file := folder / Path(style).expanduser()).is_file()), None)
        if file is None:
            raise InputError(f"there is no file {style}, and it is an {unknown('style', style, names)}")
        style = _read_style(file)
    try:
        matplotlib.RcParams(style)
    except (KeyError, ValueError) as error:
        raise InputError(f"{str(error.args[0]).rstrip('.')}.") from None
    return style


def _read_style(file: Path) -> dict[str, Any]:
    settings = {}
    for number, line in enumerate(file.read_text(encoding="utf-8-sig", errors="replace").splitlines(), start=1):
        key, colon, value = _COMMENT.sub(lambda found: found[1] or "", line).strip().partition(":")
        if key and not colon:
            raise InputError(f"{file}, line {number}: a style's line has the form `key: value`.")
        if key:
            settings[key.strip()] = re.sub(r'^"(.*)"$', r"\1", value.strip())
    return settings
