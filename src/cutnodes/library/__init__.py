"""The public functions that take a network.

A network is a `Network`, a NetworkX or igraph graph, a SciPy sparse matrix, a DataFrame of edges, or a path.
"""
