sweep:
  name: blocks
  runs: 3
  experiments:
    - {name: parted, family: parted, n: 200, density: 2, k: [2, 8], solvers: [gus, cn]}
