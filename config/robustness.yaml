# Do the paper's eight verdicts survive another flow kernel, size and range of capacities?
# Each of the twelve variants is judged by the same rules. Only what those rules need is timed.
name: robustness
title: How far the eight verdicts reach
kernel: [tuned, plain]
n: [300, 600, 1000]
P: [1, 100]
# Seeds differ more than runs do, so the time goes to seeds.
runs: 3
turns: 1
experiments:
  # A speed-up of cut trees varies little between seeds.
  - name: table1_seeds_trees
    <<: &test {family: test, m: 3.497n, k: [99, 95, 90, 85, 80, 75]}
    seed: &few {from: 1, to: 10}
    solvers: [cn_0, cn_1]
  - name: table2_seeds_trees
    <<: &parted {family: parted, m: 3.497n, k: [2, 4, 8, 16]}
    seed: *few
    solvers: &trees [cn, gus]
  # Finding 5 needs an interval on single instances, which takes more runs.
  - name: table3_seeds_trees
    <<: &path {family: path, m: 1.399n, k: [0.25n, 0.5n, 0.75n]}
    seed: *few
    runs: 5
    solvers: *trees
  - name: table4_seeds_trees
    <<: &tree {family: tree, m: 1.549n, k: [0.25n, 0.5n, 0.75n]}
    seed: {from: 1, to: 20} # at k = 0.75n, some seeds give a block of over 80% and others do not
    runs: 5
    solvers: *trees
  - {name: table5_seeds_trees, <<: &chain {family: cactus_path, k: [10, 20]}, seed: *few, solvers: *trees}
  - {name: table6_seeds_trees, <<: &star {family: cactus_star, k: [10, 20]}, seed: *few, solvers: *trees}

  # Finding 2 compares times on different instances, which vary widely.
  - {name: table1_seeds_flows, <<: *test, seed: {from: 1, to: 200}, runs: 1, solvers: [maxflow_cn_0, maxflow_cn_1]}

  # Finding 8 counts the instances that MaxFlow wins, and lies near its rule's boundary.
  - {name: table2_seeds_flows, <<: *parted, seed: &many {from: 1, to: 40}, solvers: &flows [maxflow_cn, maxflow]}
  - {name: table3_seeds_flows, <<: *path, seed: *many, solvers: *flows}
  - {name: table4_seeds_flows, <<: *tree, seed: *many, solvers: *flows}
  - {name: table5_seeds_flows, <<: *chain, seed: *many, solvers: *flows}
  - {name: table6_seeds_flows, <<: *star, seed: *many, solvers: *flows}
