"""The cheapest candidates that bring a flow, or all flows, to a target: from the question to the table."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from cutnodes.analysis.candidates import Candidates, candidates_of, with_candidates
from cutnodes.analysis.planning.cheapest_plan import Choices, cheapest_plan
from cutnodes.analysis.planning.light_cuts import AllPairs, OneTransfer
from cutnodes.analysis.planning.min_cuts import crossing_amounts, has_ends, least_units
from cutnodes.analysis.planning.time_limit import OutOfTime, TimeLimitError, Watch, checked_count, time_limit_error
from cutnodes.analysis.planning.worst_outages import ends_of
from cutnodes.answers.cut import Cut, from_and_to
from cutnodes.answers.table import AmountColumn, ResultTable, link_table
from cutnodes.networks.capacities.amounts import Amounts
from cutnodes.networks.capacities.common_scale import on_common_scale
from cutnodes.networks.errors import InputError, counted, listed, shown
from cutnodes.networks.network import Network
from cutnodes.networks.options import spell
from cutnodes.networks.scale import INFINITE, Scale
from cutnodes.solvers.transfer import End, Transfer, transfer_of

if TYPE_CHECKING:
    from pandas import DataFrame

_MOST_LISTED = 20


class UnreachableError(InputError):
    """Even all candidates together do not bring the flow to the target.

    Attributes
    ----------
    flow : int or float
        The most that can be reached, after the worst outage if the plan was to survive one.
    cut : Cut
        The cut that stops it, with all candidates built. Their ids there begin with "new".
    failed : list
        The ids of the cut's links that fail in that outage.
    """

    flow: float
    cut: Cut
    failed: list[Any]


class Plan(NamedTuple):
    """The flow goes from `before` to `after`, in the units of `network`. They are None if the time ran out.

    No plan costs less than `bound`. If that is below `cost`, there is an `error`.
    """

    table: ResultTable
    network: Network
    before: int | None
    after: int | None
    cost: int
    bound: int
    cost_scale: Scale
    error: TimeLimitError | None

    def proven(self) -> "DataFrame":
        if self.error:
            raise self.error
        return self.table.to_pandas()


def find_plan(
    network: Network, s: End, t: End, target: object, candidates: Any, survive: object, counts_links: bool, watch: Watch
) -> Plan:
    """If `counts_links`, each candidate has the capacity 1."""
    survive, today = checked_count(survive, "survive", 0), network.link_count
    offered = candidates_of(network, candidates, with_costs=True)
    if counts_links:
        offered = offered._replace(capacities=Amounts.whole(np.ones(len(offered.links.tails))))
    joined = with_candidates(network, offered)
    names = [*network.links.names(), *(f"new {name}" for name in offered.links.names())]
    joined = replace(joined, listed=joined.links._replace(positions=np.arange(len(names)), ids=names))
    transfer = transfer_of(joined, s, t) if has_ends(network, s, t) else None
    joined = transfer.network if transfer else _for_all_pairs(network, joined, survive)
    scale, (costs, cost_scale) = joined.scale, _costs(offered)
    goal = _total_demand(transfer) if target is None else least_units(joined, target, "the target")
    target = scale.amount(int(goal)) if target is None else target

    cuts = OneTransfer(transfer, survive, today, watch) if transfer else AllPairs(joined)
    try:
        most, failed = cuts.lightest(np.ones(len(cuts.units), bool))
    except OutOfTime:
        raise time_limit_error("It is not yet known whether any plan reaches the target.", None, 0) from None
    if most.value != math.inf and most.answer.value < goal:
        raise _unreachable(most, [names[link] for link in failed], target, network.links.ids is not None)

    # A row with a capacity for each direction is two links, which are built together and paid for once.
    _, firsts, owners = np.unique(offered.links.positions, return_index=True, return_inverse=True)
    choices = Choices(np.pad(owners, (today, len(cuts.units) - len(names)), constant_values=-1), costs[firsts])
    need = int(goal) - cuts.own_use if goal < scale.infinite else scale.infinite
    plan, bound = cheapest_plan(cuts, need, choices, watch)
    cost, built, before, after = int(choices.costs[plan].sum()), plan[owners], None, None
    with suppress(OutOfTime):
        before, after = (cuts.lightest(choices.present(each))[0].answer.value for each in (plan & False, plan))

    links = offered.links._replace(units=joined.links.units[today:]).take(built)
    paid = costs * np.isin(np.arange(len(costs)), firsts)
    attrs: dict[Any, Any] = {"kind": "reinforce", **ends_of(transfer), "goal": target, "survive": survive}
    attrs |= {name: units and scale.amount(units) for name, units in (("value", before), ("flow", after))}
    table = link_table(joined, links).with_columns(cost=AmountColumn(paid[built], cost_scale))
    table = replace(table, attrs={**attrs, "cost": cost_scale.amount(cost), "bound": cost_scale.amount(bound)})
    known = f"The best plan that was found costs {cost_scale.text(cost)}, and none less than {cost_scale.text(bound)}."
    error = time_limit_error(known, table, cost_scale.amount(bound)) if bound < cost else None
    return Plan(table, joined, before, after, cost, bound, cost_scale, error)


def _costs(offered: Candidates) -> tuple[np.ndarray, Scale]:
    if offered.costs is None:
        return np.ones(len(offered.links.tails), np.int64), Scale()

    def where(place: int) -> str:
        return f"the cost of candidate {shown(offered.links.names()[place])}"

    if offered.costs.infinite.any():
        raise InputError(f"{where(int(offered.costs.infinite.argmax()))} is inf. Leave out what cannot be built.")
    try:
        units, decimals, _ = on_common_scale(offered.costs, where)
    except InputError:
        raise InputError(
            f"{where(int(offered.costs.as_floats().argmax()))} is too large beside the others, since exact sums have "
            "18 digits. Leave out what cannot be built, or round the costs in a larger unit."
        ) from None
    return units, Scale(decimals)


def _for_all_pairs(network: Network, joined: Network, survive: int) -> Network:
    if survive:
        raise InputError(
            "a plan that survives outages needs the two ends of a flow. For all pairs to stay connected after "
            f"{counted(survive, 'outage')}, use {spell('capacity', 'none')} and the target {survive + 1}."
        )
    reason = "A plan for all pairs needs an undirected network."
    network.undirected(reason)
    if joined.links.is_arc.any():
        raise InputError(
            f"some links or candidates are one-way. {reason} Name the two ends of a flow, "
            f"or read two-way links with {spell('directions', 'max')}."
        )
    return joined


def _total_demand(transfer: Transfer | None) -> int:
    """Or of the supplies, if only those are given."""
    if transfer and transfer.reported and (amounts := abs(transfer.amounts[transfer.reported])).max() < INFINITE:
        return int(amounts.sum())
    raise InputError(
        "there is no target. Give the flow to reach, as `target` or --reach, or a limited demand for each sink."
    )


def _unreachable(most: Cut, failed: list[Any], target: object, has_ids: bool) -> UnreachableError:
    links, amounts = most.link_table().rows(), crossing_amounts(most)
    names = [shown(name) + f" ({shown(u)} to {shown(v)})" * (not has_ids) for name, u, v, _ in links[:_MOST_LISTED]]
    names += [f"and {len(links) - len(names):,} more"] * (len(links) > len(names))
    parts = [f"the link{'s' * (len(names) > 1)} {', '.join(names)}"] if names else []
    for what, sign in ("supply", 1), ("demand", -1):
        if nodes := [node for node, units in amounts if sign * units > 0]:
            parts.append(f"the {what} of {listed(nodes, 5)}")
    error = UnreachableError(
        f"the target {target} is out of reach. With every candidate built, the flow {from_and_to(most.transfer)} "
        f"is {most.network.scale.text(most.answer.value)}"
        + f" after the loss of {listed(failed)}" * bool(failed)
        + (f". The cut that stops it has {' and '.join(parts)}." if parts else ", since no link leads there.")
        + " Lower the target"
        + ("." if amounts and not names else ", or add candidates across that cut.")
    )
    error.flow, error.cut, error.failed = most.value, most, failed
    return error
