# Snakemake applies this to every run, also on top of --profile.
__use_yte__: true
__definitions__:
  - from cutnodes.workflow.launch import allow_byte_order_marks, allow_one_letter_keys, check_config_files
  - allow_byte_order_marks()
  - allow_one_letter_keys()
  - check_config_files()
  - from cutnodes.workflow.full_disk import report_plainly
  - report_plainly()

cores: all
scheduler: greedy
show-failed-logs: true
quiet: [reason, host]

# After a kill, the same command finishes the study. The workflow holds a lock that ends with its process.
nolock: true
rerun-incomplete: true
