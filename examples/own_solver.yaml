# snakemake --configfile examples/own_solver.yaml
name: own_solver
title: Does peeling leaves match splitting at cut nodes?
runs: 3
time_limit: 30
experiments:
  - name: branches
    family: own_solver:ring_with_branches
    n: 500
    seed: 1
    parameters:
      ring_share: [0.25, 0.5, 0.75]
    solvers: [gus, cn, "own_solver:peel_leaves"]
    baseline: gus
