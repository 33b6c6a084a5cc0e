"""The paper's solvers and their variants, on two push-relabel kernels."""
