# snakemake --profile profiles/slurm; see docs/clusters.md.
executor: slurm
jobs: 50
latency-wait: 60
slurm-pass-command-as-script: true

# A timing job has its node to itself.
set-resources:
  time_batch:
    slurm_extra: "'--exclusive'"

# Short jobs share a submission.
groups:
  collect_measurements: report
  render_report: report
group-components:
  prepare: 8
