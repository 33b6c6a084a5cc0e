"""Reading a YAML file without the surprises of YAML 1.1."""

import json
import re
from collections import Counter
from pathlib import Path
from typing import Any

import yaml

from cutnodes.networks.errors import InputError

# As in YAML 1.2, `1e6` is a number, while `no`, `007` and `2017-09-01` stay text.
_PLAIN_VALUES = {
    "null": r"~|null|",
    "bool": r"true|True|TRUE|false|False|FALSE",
    "int": r"[-+]?(0|[1-9][0-9_]*)",
    "float": r"[-+]?([0-9]+\.[0-9]*|\.[0-9]+|[0-9]+(?=[eE]))([eE][-+]?[0-9]{1,2})?",
    "merge": r"<<",
}
_INVISIBLE = {"\t": " Indent with spaces, not tabs.", "\xa0": " Replace the file's no-break spaces."}


class _Loader(yaml.SafeLoader):
    yaml_implicit_resolvers = {  # noqa: RUF012 (PyYAML's own way to configure a loader)
        None: [(f"tag:yaml.org,2002:{tag}", re.compile(f"({form})$")) for tag, form in _PLAIN_VALUES.items()]
    }

    def compose_mapping_node(self, anchor: Any) -> yaml.MappingNode:
        """Refuse a repeated key, of which PyYAML would silently keep the last."""
        node = super().compose_mapping_node(anchor)
        seen = set()
        for key, _ in node.value:
            if str(key.value) in seen:
                problem = f"the key {key.value!r} is given twice"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
            seen.add(str(key.value))
        return node


def read_document(path: Path) -> dict[str, Any]:
    """The keys and values of a YAML or JSON file."""
    try:
        # Snakemake opens the file too, and takes nothing but UTF-8.
        text = path.read_text(encoding="utf-8-sig")
        document = _parse(text, path)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from None
    except (UnicodeDecodeError, yaml.reader.ReaderError):
        raise InputError(f"{path} is not UTF-8 text. Save it as UTF-8.") from None
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        hint = "".join(hint for character, hint in _INVISIBLE.items() if character in text)
        raise InputError(f"{path}, line {line}: {error.problem}.{hint}") from None
    if not isinstance(document, dict):
        raise InputError(f"{path} must hold keys with values, such as `name:` and `experiments:`.")
    return document


def _parse(text: str, path: Path) -> Any:
    """JSON first, as Snakemake does. It is nearly YAML, but may be indented with tabs."""

    def mapping(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if repeated := [key for key, count in Counter(key for key, _ in pairs).items() if count > 1]:
            raise InputError(f"{path}: the key {repeated[0]!r} is given twice.")
        return dict(pairs)

    try:
        return json.loads(text, object_pairs_hook=mapping, parse_constant=str)
    except json.JSONDecodeError as error:
        try:
            return yaml.load(text, _Loader)
        except yaml.MarkedYAMLError:
            if path.suffix.lower() != ".json":
                raise
            raise InputError(f"{path}, line {error.lineno}: {error.msg}.") from None


def read_value(text: str) -> Any:
    """A number or a truth value if the text spells one, and otherwise the text."""
    spells_one = any(re.fullmatch(_PLAIN_VALUES[tag], text) for tag in ("bool", "int", "float"))
    return yaml.load(text, _Loader) if spells_one else text
