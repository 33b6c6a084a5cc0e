# Snakemake applies this to every run, also on top of --profile.
cores: all
scheduler: greedy
show-failed-logs: true
quiet: [reason, host]

# After a kill, the same command finishes the study. The workflow holds a lock that ends with its process.
nolock: true
rerun-incomplete: true
