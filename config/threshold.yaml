# Does the paper's threshold of 80% hold at other sizes and densities?
# In the family `test`, the largest block has k% of the nodes. A `_1` solver always splits, a `_0` solver never.
name: threshold
title: Where splitting pays, by size and density
# Seeds differ more than runs do, so the time goes to seeds.
runs: 1
turns: 1
experiments:
  - name: cut_trees
    title: Cut trees
    family: test
    n: [250, 500, 1000, 2000]
    density: &densities [0.1, 0.5, 2]
    k: &shares [50, 70, 80, 90, 95, 98, 100]
    seed: {from: 1, to: 6}
    solvers: [cn_0, cn_1]
    baseline: cn_0

  - name: single_flows
    title: Single flows
    family: test
    n: [250, 500, 1000, 2000, 4000]
    density: *densities
    k: *shares
    seed: {from: 1, to: 6}
    solvers: [maxflow_cn_0, maxflow_cn_1]
    baseline: maxflow_cn_0
