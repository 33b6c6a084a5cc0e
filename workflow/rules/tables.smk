# Render again from the stored measurements. With no input, this rule can never start a timing job.
rule tables:
    log:
        folder.logs / "tables.log",
    localrule: True
    conda:
        session.conda_file
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        step=session.step("render"),
    message:
        "Rendering the stored measurements"
    shell:
        "{params.step} 2> {log:q}"
