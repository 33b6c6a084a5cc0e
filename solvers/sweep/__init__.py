"""`sweep`: a cut tree from flows that stay local.

Idea: split into blocks. In each, cut every node from one pivot, in order of falling bound on their connection to
it. Nodes that are done become sinks, so flows get short. A cut of several nodes becomes a smaller part, which is
swept in turn. Where degrees are poor bounds, nodes are first merged into groups whose degrees are better ones.
Invariant: every sink is connected to the pivot at least as well as the current bound. So a smaller cut has all
the sinks on the pivot's side, and flow into any sink is as good as flow into the pivot.
Cost: n - 1 flows at most. They are typically a few edges long; at worst each covers its block.
Source: Gomory and Hu (1961) for the splitting, Hao and Orlin (1994) for a growing set of terminals.
docs/sweep.md has the proofs.

    tasks        blocks to threads, and the finished tree
    parts        the networks that wait for a sweep
    first_parts  the blocks
    generations  parts, and the parts that come out of them
    dividing     the sweeps of one part, until one is good
    groups       sets of nodes that a sweep may treat as one
    coarsening   the network of those groups
    sweeping     one sweep
    order        its pivot, and the order of its nodes
    cuts         what happens to a cut of several nodes
    flow         one node's flow into the sinks
    heights      the labels that guide it
    corridors    its way along wide arcs
    splitting    from the cuts to tree edges and new parts
    state        the arrays that all of these share
"""
