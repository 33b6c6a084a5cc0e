# A first look, and a test of an installation: small networks and few solvers.
name: quick
title: A quick look at splitting at cut nodes
runs: 3
experiments:
  - name: cut_trees
    title: Cut trees on a chain of k blocks
    family: parted
    n: 200
    density: 2
    k: [1, 2, 4, 8]
    solvers: [gus, cn]

  - name: single_flows
    title: One flow through a chain of k blocks
    family: parted
    n: 200
    density: 2
    k: [1, 2, 4, 8]
    solvers: [maxflow, maxflow_cn]
