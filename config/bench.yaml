# Our solvers against other libraries, on one thread. A library that is not installed is skipped.
#
# The real networks are not part of the project. Name their folder, or they are skipped:
#     snakemake --configfile config/bench.yaml --config folder=FOLDER
# LEMON needs many minutes for the largest. To wait for it, add time_limit=3600 after the folder.
name: bench
title: Against other libraries
runs: 5
turns: 2
time_limit: 15
per_solver:
  igraph: {runs: 1, time_limit: 4}
  igraph_flow: {runs: 3, time_limit: 4}
  networkx: {runs: 1, time_limit: 2}
  scipy: {runs: 3, time_limit: 4}

experiments:
  # Experiments with one title share a row in the table of peers.
  - name: paper_test
    <<: &paper
      title: The paper's 46 instances
      n: 1000
      time_limit: 15
      solvers: [lemon, sweep, gus, igraph, lemon_preflow, local_flow, maxflow, igraph_flow, ortools, scipy]
    family: test
    m: 3497
    k: [99, 95, 90, 85, 80, 75]
    seed: [1, 2]
  - {name: paper_parted, <<: *paper, family: parted, m: 3497, k: [2, 4, 8, 16]}
  - {name: paper_path, <<: *paper, family: path, m: 1399, k: [250, 500, 750], seed: [1, 2, 3]}
  - {name: paper_tree, <<: *paper, family: tree, m: 1549, k: [250, 500, 750], seed: [1, 2, 3]}
  - {name: paper_cactus, <<: *paper, family: [cactus_path, cactus_star], k: [10, 20], seed: [1, 2, 3]}

  # Families that are hard for one cut tree method or another.
  - name: hard_rings
    <<: &hard
      title: Hard families
      time_limit: 15
      solvers: [lemon, sweep, igraph]
      per_solver: {lemon: {runs: 3}}
    family: [wheel, double_cycle, ladder, cycle]
    n: 2000
  - {name: hard_grid, <<: *hard, family: grid, n: 2025, P: 10000000}
  - {name: hard_random, <<: *hard, family: random, n: 2000, m: 8000, P: 10000000}
  - {name: hard_complete, <<: *hard, family: complete, n: 300}

  - name: hard_families
    title: Families that are hard for sweep, at 3,000 nodes
    family: [road, road_zones, mesh_log, cubic_log, clusters, path_heavy, tree_heavy, even_wheel, bicycle_wheel, ring_noise, tours]
    n: 3000
    time_limit: 5
    solvers: [lemon, sweep, lemon_ni, global_cut]
    per_solver: {lemon: {runs: 1}}
  - name: hard_families_large
    title: The same beside a grid, at 30,000 nodes
    family: [grid, road, road_zones, mesh_log, cubic_log, clusters, path_heavy, tree_heavy, even_wheel, bicycle_wheel, ring_noise, tours]
    n: 30000
    runs: 3
    time_limit: 2
    solvers: [sweep, lemon_ni, global_cut]

  - name: flows_test
    <<: &flows
      title: Single flows at 100,000 nodes
      n: 100000
      time_limit: 15
      solvers: [lemon_preflow, local_flow, maxflow, igraph_flow, ortools, scipy]
    family: test
    m: 3.5n
    k: 90
  - {name: flows_parted, <<: *flows, family: parted, m: 3.5n, k: 8}
  - {name: flows_path, <<: *flows, family: path, m: 1.4n, k: 0.5n}
  - {name: flows_tree, <<: *flows, family: tree, m: 1.55n, k: 0.5n}
  - {name: flows_cactus, <<: *flows, family: [cactus_path, cactus_star], k: 20}

  - name: size
    title: Time against size
    family: path
    n: [100, 300, 1000, 3000, 10000, 30000, 100000]
    m: 1.4n
    k: 0.5n
    runs: 3
    time_limit: 5
    solvers: [lemon, sweep, gus, igraph, networkx]

  # These two take the study's time_limit.
  - name: real_small
    title: Real networks of up to 10,000 nodes
    solvers: [lemon, sweep, igraph, networkx, lemon_ni, global_cut]
    per_solver: {lemon: {runs: 3}}
    files:
      - {path: Cogentco.gml, optional: true}
      - {path: USAir97.net, optional: true}
      - {path: scigrid-de-lines.csv, source: bus0, target: bus1, capacity: s_nom, optional: true}
      - {path: Kdl.graphml, optional: true}
      - {path: ChicagoSketch_net.tntp, optional: true}
      - {path: rome99.gr, directions: max, optional: true}
      - {path: CA-GrQc.txt, optional: true}
      - {path: bcspwr10.mtx, optional: true}
      - {path: as-caida20070917.txt, capacity: none, optional: true}

  - name: real_large
    title: Real networks of more than 10,000 nodes
    solvers: [lemon, sweep, igraph, lemon_ni, global_cut]
    per_solver: {lemon: {runs: 1}}
    files:
      - {path: PGPgiantcompo.graph, optional: true}
      - {path: Philadelphia_net.tntp.gz, directions: sum, optional: true}
      - {path: PP-Pathways_ppi.csv.gz, optional: true}
      - {path: email-Enron.txt.gz, optional: true}
      - {path: p2p-Gnutella31.txt, directions: max, optional: true}
