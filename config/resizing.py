"""A study's own `n` and `P`, which replace those of all its generated instances."""

import math
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from cutnodes.config.sweeps import multiple_of_n, values
from cutnodes.generators.families import FAMILIES
from cutnodes.networks.errors import InputError

#: A ratio is rounded up at this place, which leaves its product with any n the same once that is rounded down.
_PLACES = 18


def resized(experiment: Mapping[str, Any], study: Mapping[str, Any]) -> dict[str, Any]:
    """The experiment at the study's `n` and `P`. Where m and k count edges or nodes, they stay in proportion to n.

    >>> resized({"family": "path", "n": 1000, "m": 1399, "k": [250, 500]}, {"n": 300})
    {'family': 'path', 'n': 300, 'm': 419, 'k': [75, 150]}
    >>> resized({"family": "parted", "n": 1000, "m": 3497, "k": 4}, {"n": [300, 600]})
    {'family': 'parted', 'n': [300, 600], 'm': '3.497n', 'k': 4}
    """
    given = {key: study[key] for key in ("n", "P") if key in study}
    if "files" in experiment or not given:
        return dict(experiment)
    if "instances" in experiment:
        shared = {key: experiment[key] for key in ("family", "n", "m", "k") if key in experiment}
        return {**experiment, "instances": [resized(shared | each, study) for each in experiment["instances"]]}
    if "n" in given and "n" in experiment:
        given |= {key: _in_proportion(experiment, key, values(given["n"])) for key in _counts(experiment)}
    return {**experiment, **given}


def _counts(experiment: Mapping[str, Any]) -> list[str]:
    """Those of its keys that count edges or nodes."""
    families = values(experiment.get("family"))
    counts_nodes = {name in FAMILIES and FAMILIES[name].k_counts_nodes for name in families}
    if len(counts_nodes) > 1 and "k" in experiment:
        raise InputError("k counts nodes in only some of its families, so it cannot follow n. Make two experiments.")
    return [key for key in ("m", "k") if key in experiment and (key == "m" or True in counts_nodes)]


def _in_proportion(experiment: Mapping[str, Any], key: str, sizes: list[int]) -> Any:
    own, *others = values(experiment["n"])
    scaled: list[Any] = []
    for count in values(experiment[key]):
        if not isinstance(count, str):
            if others or own < 1:
                raise InputError(
                    f"{key} = {count} is in no one proportion to its n. Write it as a multiple, such as 1.4n."
                )
            ratio = Decimal(math.ceil(Fraction(count, own) * 10**_PLACES)).scaleb(-_PLACES)
            count = f"{ratio.normalize():f}n"
        scaled.append(multiple_of_n(count, sizes[0]) if len(sizes) == 1 else count)
    return scaled if isinstance(experiment[key], list) else scaled[0]
