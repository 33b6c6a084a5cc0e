# `snakemake` reproduces the paper. docs/studies.md describes other studies.
include: "workflow/main.smk"


rule study:
    default_target: True
    input:
        rules.all.input,
    message:
        "Finishing the study"
