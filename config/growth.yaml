# How the time for a cut tree grows with the number of nodes, and what a second thread buys.
name: growth
title: Growth with the number of nodes
runs: 5
experiments:
  - name: path
    title: The family path
    family: path
    n: &sizes {from: 1000, to: 1000000, factor: 10}
    m: 1.4n
    k: 0.5n
    solvers: [sweep]

  - name: test
    title: The family test
    family: test
    n: *sizes
    m: 3.5n
    k: 90
    solvers: [sweep]

  - name: grid
    title: Square grids
    family: grid
    n: *sizes
    solvers: [sweep]

  - name: against_gus
    title: The paper's solvers, as far as they go in seconds
    family: path
    n: {from: 250, to: 4000, factor: 2}
    m: 1.4n
    k: 0.5n
    solvers: [gus, cn, sweep]

  - name: threads_test
    title: One and two threads on a million nodes of the family test
    family: test
    n: 1000000
    m: 3.5n
    k: 90
    threads: [1, 2]
    solvers: [sweep]

  - name: threads_parted
    title: One and two threads on a million nodes in 16 blocks
    family: parted
    n: 1000000
    m: 3.5n
    k: 16
    threads: [1, 2]
    solvers: [sweep]
