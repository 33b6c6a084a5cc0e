"""A lower bound on the shortest tour through some towns, from a linear program and cut trees.

Each road gets a share from 0 to 1, and the shares at each town add up to 2. A tour also crosses every cut at least
twice. That is too many constraints to list, so only those that a solution breaks are added, and the cut tree finds
them (subtour elimination, after Dantzig, Fulkerson and Johnson).
"""

import numpy as np
from scipy.optimize import linprog

import cutnodes

#: The solver meets a constraint only to within some such error.
TOLERANCE = 1e-6


def tour_bound(towns: np.ndarray) -> float:
    """No tour through these points in the plane is shorter."""
    one, other = np.triu_indices(len(towns), 1)
    lengths = np.linalg.norm(towns[one] - towns[other], axis=1)

    def crossing(side: list) -> np.ndarray:
        return (np.isin(one, side) != np.isin(other, side)).astype(float)

    degrees = [crossing([town]) for town in range(len(towns))]
    subtours = np.empty((0, len(lengths)))
    while True:
        solution = linprog(lengths, -subtours, [-2] * len(subtours), degrees, [2] * len(towns), bounds=(0, 1))
        used = solution.x > 0
        tree = cutnodes.cut_tree(cutnodes.Network.from_edges(one[used], other[used], solution.x[used].round(12)))
        broken = [crossing(list(cut.side)) for cut in tree.cuts(below=2 - TOLERANCE)]
        print(f"bound {solution.fun:.4f}, broken cuts: {len(broken)}")
        if not broken:
            return solution.fun
        subtours = np.vstack([subtours, *broken])


if __name__ == "__main__":
    tour_bound(np.random.default_rng(1).random((60, 2)))
