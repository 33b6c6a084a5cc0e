"""The Snakemake rules."""
