"""Snakemake profiles: `default` for one machine, `slurm` for a cluster."""
