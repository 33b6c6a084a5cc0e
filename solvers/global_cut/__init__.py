"""`global_cut`: the lightest cut of all, without the whole tree.

Idea: keep the lightest cut seen so far as a bound, and merge nodes that no lighter cut needs to part. Three tests find
such nodes, and each runs only where the cheaper ones merge few. If all three stall, `sweep` solves what is left.
Invariant: the minimum cut is the bound's, or else a cut of the merged network.
Cost: O(m log n) a round. Each round but the last takes a fixed share off the nodes, so there are O(log n).
Source: Padberg and Rinaldi (1990), Nagamochi and Ibaraki (1992), and Hao and Orlin (1994) for the growing sink.

    global_call    the rounds, and then the sweep
    shrinking      the rounds
    edge_merges    the tests by heavy edges and by adjacency
    flow_merges    the test by flows
    node_heap      the order of the nodes in the last two
"""
