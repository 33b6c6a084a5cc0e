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
        render=session.render,
    message:
        "Rendering the stored measurements"
    shell:
        "{params.render} 2> {log:q}"
