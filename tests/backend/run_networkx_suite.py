"""Runs NetworkX's own tests with our backend first in line, and prints how often each of our functions answered.

Most of those tests name a flow function, which the backend declines. Here it takes such calls too.
"""

import json
import sys
from collections import Counter

import networkx as nx
import pytest

from cutnodes.backend import FUNCTIONS, declining, dispatch, served

MODULES = [
    "flow.tests.test_gomory_hu",
    "flow.tests.test_maxflow",
    "connectivity.tests.test_connectivity",
    "connectivity.tests.test_cuts",
    "connectivity.tests.test_disjoint_paths",
    "connectivity.tests.test_edge_kcomponents",
    "connectivity.tests.test_stoer_wagner",
]

answered = Counter()


def counting(name, function):
    def call(*arguments, **options):
        answer = function(*arguments, **options)
        answered[name] += 1
        return answer

    return call


def require_simple(graph, flow_func=None):
    declining.require_simple(graph, None if callable(flow_func) else flow_func)


def through_maximum_flow(module, compare):
    """The flow tests call the algorithms themselves. This holds `maximum_flow` to the same cases and checks."""

    def compare_both(G, s, t, value, capacity="capacity"):
        compare(G, s, t, value, capacity)
        found, flows = nx.maximum_flow(G, s, t, capacity)
        assert found == value
        module.validate_flows(G, s, t, flows, value, capacity, nx.maximum_flow)

    return compare_both


class Adaptations:
    def pytest_collection_modifyitems(self, items):
        for module in {item.module for item in items}:
            if isinstance(getattr(module, "flow_funcs", None), list):
                module.flow_funcs = [nx.flow.edmonds_karp]  # We answer alike whichever is named.
            if hasattr(module, "compare_flows_and_cuts"):
                module.compare_flows_and_cuts = through_maximum_flow(module, module.compare_flows_and_cuts)


if __name__ == "__main__":
    for name in FUNCTIONS:
        setattr(dispatch, name, counting(name, getattr(dispatch, name)))
    served.require_simple = require_simple
    nx.config.backend_priority.algos = nx.config.backend_priority.generators = ["cutnodes"]
    options = ["-q", "-m", "not slow", "-p", "no:cacheprovider", "--noconftest", "--pyargs"]
    status = pytest.main([*options, *(f"networkx.algorithms.{module}" for module in MODULES)], [Adaptations()])
    print(json.dumps(answered))
    sys.exit(status)
