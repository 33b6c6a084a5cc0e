"""What a reader needs beside the measurements: the paper, its baseline, its lemmas, and the limits of this study."""

#: All that stands above the verdicts, beside their count.
GIST = (
    "The paper splits a network into blocks at its cut nodes. Its CN finds a cut tree that way, against Gusfield's "
    "GUS, and its MaxFlow_CN one flow, against MaxFlow."
)
PAPER = (
    "The paper “Computing max flows through cut nodes” (Pesquisa Operacional 37(3), 2017) splits a network at its cut "
    "nodes (articulation points) into blocks (biconnected components), and solves each block alone. CN does so for "
    "the cut tree, which holds the maximum flow of every pair, and is compared with Gusfield's method, GUS. "
    "MaxFlow_CN does so for one pair, and is compared with push-relabel, MaxFlow. Both split unless a block has more "
    "than 80% of the nodes; CN_1 always splits and CN_0 never. The other names in capitals are families of networks "
    "with a parameter k."
)
BASELINE = (
    "The paper's baseline, GUS and MaxFlow, is Skorobohatyj's code (Zuse Institute Berlin). We repeat the experiment "
    "with new code and new instances of the paper's families. Our solvers run on one of two flow kernels: a tuned "
    "one, or a plain one that is written from a description of Skorobohatyj's."
)

LEMMAS = [
    "Lemma 5 is wrong as written. It breaks a path from s to t at every cut node on it, and takes the least flow "
    "between successive breaks. But such a node need not separate s from t. Take edges s-z and z-t of capacity 1, s-w "
    "and w-t of capacity 10, and a leaf on z. On the path s, z, t the lemma gives 2, and the maximum flow is 11. It "
    "holds if the path is broken only where it passes from one block into another, which is what our MaxFlow_CN does.",
    "Lemmas 1 to 4 are tested against brute force on random small networks, one test each, in "
    "tests/solvers/paper/test_lemmas.py. CN rests on Lemma 4 and MaxFlow_CN on Lemma 3, and the answer of every "
    "timed run is checked.",
]

THREATS = [
    "Other code. The authors' CN and MaxFlow_CN are not available, so their overhead is not known. Ours are compiled "
    "by Numba, and theirs by a C compiler. Our plain kernel follows the baseline's algorithm, not its data "
    "structures.",
    "Other instances. The paper's random numbers and the cells of its tables were not available. We test its eight "
    "findings on the same families, and compare no time with its own.",
    "Our rules. The paper words its findings without tolerances, so the rules are our reading of it. They were fixed "
    "before the first measurement. Finding 5's asks for half the paper's saving, and so accepts a much larger one "
    "too.",
    "Seeds added later. A first run, on the tables' own seeds, left findings 3 to 6 inconclusive. The further seeds "
    "were added after it, and twice more when finding 2 was open. The intervals take the number of seeds as fixed "
    "beforehand, and make no allowance for those further looks.",
    "One machine. An interval covers the clock and the seeds, but no other processor. Calls are repeated on one "
    "instance, so caches and branch predictors are warm, which matters most for single flows of some microseconds. "
    "Each condition has its own 95% interval, with no correction for their number.",
    "Few variants. A verdict holds for the kernel, the size and the capacities that were measured. The ready study "
    "robustness varies all three.",
]
