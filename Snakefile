# `snakemake` reproduces the paper. docs/studies.md describes other studies.
# The `include:` directive would drop the included file's default target.
workflow.include("workflow/main.smk", overwrite_default_target=True)
