# The paper's experiment, which plain `snakemake` runs. docs/studies.md describes the keys.
name: paper
runs: 5
experiments:
  - name: table1
    family: test
    n: 1000
    m: 3497
    k: [99, 95, 90, 85, 80, 75]
    seed: [1, 2]
    # The paper's columns come first. The others go into the table beyond the paper's.
    solvers: [cn_0, cn_1, maxflow_cn_0, maxflow_cn_1, gus, sweep, gh, cn_gh, maxflow, maxflow_full, maxflow_cn_full]

  - name: table2
    family: parted
    n: 1000
    m: 3497
    k: [2, 4, 8, 16]
    seed: 1
    solvers: &all [cn, gus, maxflow_cn, maxflow, sweep, gh, cn_gh, maxflow_full, maxflow_cn_full]

  - name: table3
    family: path
    n: 1000
    m: 1399
    k: [250, 500, 750]
    seed: [1, 2, 3]
    solvers: *all

  - name: table4
    family: tree
    n: 1000
    m: 1549
    k: [250, 500, 750]
    seed: [1, 2, 3]
    solvers: *all

  - name: table5
    family: cactus_path
    n: 1000
    k: [10, 20]
    seed: [1, 2, 3]
    solvers: *all

  - name: table6
    family: cactus_star
    n: 1000
    k: [10, 20]
    seed: [1, 2, 3]
    solvers: *all

  # Table 1 again over a wider and finer range, to show where splitting stops paying.
  - name: threshold
    family: test
    n: 1000
    m: 3497
    k: [50, 55, 60, 65, 70, 75, 80, 85, 88, 90, 92, 94, 95, 96, 97, 98, 99, 100]
    seed: [1, 2]
    solvers: [cn_0, cn_1, maxflow_cn_0, maxflow_cn_1]
