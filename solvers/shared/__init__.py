"""What the solvers share: the graph, blocks, the flow kernel, and how kernels are compiled."""
