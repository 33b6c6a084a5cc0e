"""What the solvers share: the graph, its blocks, and rooted trees."""
