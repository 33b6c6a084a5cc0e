"""The NetworkX backend. Every `import networkx` runs this file, so it imports nothing."""

FUNCTIONS = (
    "edge_connectivity",
    "gomory_hu_tree",
    "k_edge_components",
    "maximum_flow",
    "maximum_flow_value",
    "minimum_cut",
    "minimum_cut_value",
    "minimum_edge_cut",
    "stoer_wagner",
)


def get_info() -> dict[str, object]:
    """What NetworkX adds to the help of each function that we serve."""
    note = {"additional_docs": "Takes undirected graphs without parallel edges, and no choice of algorithm."}
    return {
        "backend_name": "cutnodes",
        "project": "cutnodes",
        "package": "cutnodes",
        "short_summary": "Exact minimum cuts and Gomory-Hu trees of undirected graphs, in compiled code.",
        "functions": dict.fromkeys(FUNCTIONS, note),
    }
