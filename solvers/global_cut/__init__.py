"""`global_cut`: the lightest cut of all, mostly without the whole tree.

Idea: keep the lightest cut seen so far as an upper bound, and contract edges that no lighter cut needs to cross. Two
tests find such edges. Once a round of them contracts few, `sweep` solves the network that the round began with.
Invariant: the minimum cut is the bound's, or else a cut of the contracted network.
Cost: O(m log n) a round. Each round but the last takes a fixed share off the nodes, so there are O(log n).
Source: Padberg and Rinaldi (1990), and Nagamochi and Ibaraki (1992).

    global_call    the rounds, and then the sweep
    rounds         the rounds of contraction
    edge_merges    the tests by heavy edges and by adjacency
    node_heap      the order of the nodes in the second test
"""
