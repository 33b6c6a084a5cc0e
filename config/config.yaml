# The paper's experiment, which plain `snakemake` runs. docs/study_reference.md describes the keys.
# `snakemake --config n=300 P=100 kernel=plain` runs all of it in another variant.
name: paper
runs: 5
turns: 5
# These two are slow, and none of the eight findings rests on them. Their intervals come from the seeds.
per_solver: {gh: &once {runs: 1, turns: 1}, cn_gh: *once}
experiments:
  - name: table1
    family: test
    n: 1000
    m: 3497
    k: [99, 95, 90, 85, 80, 75]
    seed: [1, 2]
    turns: 3
    # The paper's columns come first. The others go into the table beyond the paper's.
    solvers: [cn_0, cn_1, maxflow_cn_0, maxflow_cn_1, gus, sweep, gh, cn_gh, maxflow, maxflow_full, maxflow_cn_full]

  - name: table2
    family: parted
    n: 1000
    m: 3497
    k: [2, 4, 8, 16]
    seed: 1
    # Noise moves a large speed-up most. So here and on the cacti, the cut trees take more turns and wait for an uncontended core.
    per_solver: &patient {gus: {turns: 15, patience: 1}, cn: {turns: 15}, sweep: {turns: 15}}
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
    per_solver: *patient
    solvers: *all

  - name: table6
    family: cactus_star
    n: 1000
    k: [10, 20]
    seed: [1, 2, 3]
    per_solver: *patient
    solvers: *all

  # All that follows goes beyond the paper's evidence.
  # Table 1 again over a wider and finer range, to show where splitting stops paying.
  - name: threshold
    family: test
    n: 1000
    m: 3497
    k: [50, 55, 60, 65, 70, 75, 80, 85, 88, 90, 92, 94, 95, 96, 97, 98, 99, 100]
    seed: {from: 1, to: 20}
    runs: 3
    turns: 1
    solvers: [cn_0, cn_1, maxflow_cn_0, maxflow_cn_1]

  # Tables 3 and 4 again, on the generators as their authors published them.
  - name: pathgen
    <<: &published {n: 1000, k: [250, 500, 750], seed: [1, 2, 3], turns: 3}
    family: pathgen
    m: 1399
    solvers: &four [cn, gus, maxflow_cn, maxflow]
  - {name: treegen, <<: *published, family: treegen, m: 1549, solvers: *four}

  # An experiment named TABLE_seeds gives that table's findings further instances. The spread between seeds is
  # wider than the clock's, so a few calls on each are enough.
  - name: table2_seeds
    <<: &compared
      <<: &further {n: 1000, seed: {from: 4, to: 20}, runs: 3, turns: 1, solvers: *four}
      solvers: *all
      # Finding 8 counts the instances with a clear winner, so single flows need more runs.
      per_solver: {sweep: {runs: 1}, maxflow: &more {runs: 5}, maxflow_cn: *more, maxflow_full: *more, maxflow_cn_full: *more}
    family: parted
    m: 3497
    k: [2, 4, 8, 16]
    seed: {from: 2, to: 20}
  - {name: table3_seeds, <<: *compared, family: path, m: 1399, k: [250, 500, 750]}
  - {name: table4_seeds, <<: *compared, family: tree, m: 1549, k: [250, 500, 750]}
  - {name: table5_seeds, <<: *compared, family: cactus_path, k: [10, 20]}
  - {name: table6_seeds, <<: *compared, family: cactus_star, k: [10, 20]}
  - {name: pathgen_seeds, <<: *further, family: pathgen, m: 1399, k: [250, 500, 750]}
  - {name: treegen_seeds, <<: *further, family: treegen, m: 1549, k: [250, 500, 750]}

  # Finding 2 compares single flows on different instances, which vary widely. On some processors its true value is
  # within 3% of the rule's boundary, so it takes many more seeds.
  - name: table1_seeds
    <<: *further
    family: test
    m: 3497
    k: [99, 95, 90, 85, 80, 75]
    seed: {from: 21, to: 800}
    runs: 1
    solvers: [maxflow_cn_0, maxflow_cn_1]
