"""Checks of a generator's parameters. Each refusal names the parameter and what it may be."""

import math
import numbers
from decimal import Decimal
from fractions import Fraction

from cutnodes.generators.family import AnyFamily, Shape
from cutnodes.networks.errors import InputError
from cutnodes.networks.limits import CAPACITY_LIMIT, MAX_NODES

#: Generating takes up to 100 bytes an edge, so this is lower than the limit on a file.
MAX_GENERATED_EDGES = 200_000_000

Density = float | Decimal | Fraction


def whole_number(name: str, value: object, least: int, most: int, condition: str = "") -> int:
    """The value as an int. A float such as 1e6 counts, and True does not."""
    number = int(value) if isinstance(value, float) and value.is_integer() else value
    if isinstance(number, numbers.Integral) and not isinstance(number, bool) and least <= int(number) <= most:
        return int(number)
    fault = f"{name} is missing" if value is None else f"{name} = {value!r} is not allowed"
    allowed = str(least) if least == most else f"a whole number from {least} to {most}"
    raise InputError(f"{fault}: it must be {allowed}{condition}.")


def edges_at_density(n: int, density: Density) -> int:
    """floor(n(n-1)d/200) + n. A float counts as the decimal that was typed, not as its binary neighbour."""
    try:
        percent = Fraction(str(density)) if 0 <= density <= 100 else None
    except (TypeError, ValueError, ArithmeticError):
        percent = None
    if percent is None:
        raise InputError(f"density = {density!r} is not allowed: it must be a percentage from 0 to 100.")
    return math.floor(n * (n - 1) * percent / 200) + n


def check_k(family: AnyFamily, n: int, k: object) -> int:
    if family.k_meaning:
        return whole_number("k", k, 1, family.largest_k(n), f" for n = {n} (k is {family.k_meaning})")
    if k is not None:
        raise InputError(f"k = {k!r} is not allowed: this family has no k, so leave it out.")
    return 0


def check_m(family: AnyFamily, n: int, k: int, m: object, density: Density | None) -> int:
    fewest, most = family.edge_range(n, k)
    sizes = f"n = {n} and k = {k}" if k else f"n = {n}"
    if fewest > MAX_GENERATED_EDGES:
        raise InputError(f"{sizes} would take {fewest} edges, and the limit is {MAX_GENERATED_EDGES}: lower n.")
    most = min(most, MAX_GENERATED_EDGES)
    if m is not None and density is not None:
        raise InputError("m and density both set the number of edges: give only one.")
    if density is not None:
        m = edges_at_density(n, density)
        return whole_number("m", m, fewest, most, f" for {sizes} (this m comes from density = {density})")
    if m is None and fewest == most:
        return fewest
    return whole_number("m", m, fewest, most, f" for {sizes}" + (", or give density" if m is None else ""))


def check_shape(family: AnyFamily, n: object, k: object, m: object, density: Density | None) -> Shape:
    n = whole_number("n", n, family.fewest_nodes, MAX_NODES)
    k = check_k(family, n, k)
    return Shape(n, check_m(family, n, k, m, density), k)


def check_scale(family: AnyFamily, shape: Shape, scale: object) -> int:
    """P, kept so low that the capacities cannot add up to the limit."""
    heaviest = family.heaviest(shape.n)
    return whole_number("P", scale, 1, (CAPACITY_LIMIT - 1) // (heaviest * shape.m), f" for m = {shape.m}")
