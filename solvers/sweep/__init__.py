"""`sweep`: a cut tree from flows that stay local.

Idea: split into blocks. In each, cut every node from one pivot, in order of falling degree. Nodes that are done
become sinks, so flows get short. The cuts are laminar, and one of several nodes becomes a smaller part, which is swept
in turn. Where degrees are poor bounds on the flows, nodes are first contracted into supernodes.
Invariant: every sink is connected to the pivot at least as well as the current degree. So a smaller cut has all
the sinks on the pivot's side, and flow into any sink is as good as flow into the pivot.
Cost: O(n) flows for each restart. They are typically a few edges long; at worst each covers its block.
Source: Gomory and Hu (1961) for the splitting, Hao and Orlin (1994) for a growing set of terminals.
docs/sweep.md has the proofs and a glossary. Start to read at `driver`.

    tasks          blocks to threads, and the finished tree
    block_parts    the blocks, which are the first parts
    levels         the recursion over parts, one level at a time
    driver         one part: contract, choose a pivot, sweep, split
      supernodes     which nodes may be contracted
      heavy_nodes    more of those, from a sweep of a few heavy nodes
      contraction    the contracted network
      sweeping       one sweep, and the rule for restarts
        order          the order of the nodes
        flow           one node's flow into the sinks
        heights        the labels that guide it
        wide_paths     its way along wide arcs
        cuts           the cut where it fails
      splitting      from the cuts to tree edges and new parts
    parts          how parts and tree edges are stored
    state          the arrays of a sweep
    allocation     their memory, and every case in which two arrays share some
"""
