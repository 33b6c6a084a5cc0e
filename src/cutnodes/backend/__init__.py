"""The NetworkX backend. Every `import networkx` runs this file, so it imports nothing."""

FUNCTIONS = (
    "edge_connectivity",
    "edge_disjoint_paths",
    "gomory_hu_tree",
    "k_edge_components",
    "maximum_flow",
    "maximum_flow_value",
    "minimum_cut",
    "minimum_cut_value",
    "minimum_edge_cut",
    "minimum_node_cut",
    "node_connectivity",
    "node_disjoint_paths",
    "stoer_wagner",
)


def get_info() -> dict[str, object]:
    """What NetworkX adds to the help of each function that we serve."""
    note = {"additional_docs": "Takes no multigraph or flow_func, and a directed graph only with a pair of nodes."}
    return {
        "backend_name": "cutnodes",
        "project": "cutnodes",
        "package": "cutnodes",
        "short_summary": "Exact maximum flows, minimum cuts and Gomory-Hu trees, in compiled code.",
        "functions": dict.fromkeys(FUNCTIONS, note),
    }
