"""`local_flow`: a maximum flow between any sources and sinks, directed or not, in time that follows what it touches.

residual.py      the residual network, which is reused from one flow to the next
paths.py         augmenting paths, from search trees at both ends
pseudoflow.py    Hochbaum's pseudoflow, for the flows on which paths stall
turns.py         which of the two runs when
acyclic.py       from either one's result to a flow without cycles
flow_calls.py    one flow, as Python calls it
connectivity.py  node cuts, by flows in a network whose nodes are split
min_cost.py      a maximum flow of least cost, for short disjoint paths
"""
